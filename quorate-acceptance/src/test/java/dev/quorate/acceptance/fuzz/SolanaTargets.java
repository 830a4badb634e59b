package dev.quorate.acceptance.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.Precompile;
import java.util.List;

/** Solana's wire forms. */
final class SolanaTargets {
  private static final List<Precompile> PROGRAMS = List.of(Precompile.values());

  private SolanaTargets() {}

  static List<Target<?>> all() {
    return List.of(
        new Target<>(
            "solana-transaction",
            List.of(
                signed(transfers()).toBytes(),
                signed(List.of(precompile(Precompile.ED25519))).toBytes()),
            SolanaTransaction::fromBytes,
            SolanaTargets::checkTransaction),
        new Target<>(
            "precompile",
            PROGRAMS.stream()
                .map(
                    each -> Seeds.tagged(PROGRAMS.indexOf(each), precompile(each).data().toBytes()))
                .toList(),
            input -> programOf(input).read(Blob.fromBytes(Seeds.afterTag(input))),
            SolanaTargets::checkEntries));
  }

  static List<Instruction> transfers() {
    return List.of(
        Transfer.ofSol(Seeds.address(1), Seeds.address(2), U64.of(5)),
        Transfer.ofToken(Seeds.address(1), Seeds.address(2), Seeds.address(3), U64.of(5), 6));
  }

  static SolanaTransaction signed(List<Instruction> instructions) {
    SolanaTransaction unsigned =
        SolanaTransaction.compile(Seeds.address(1), instructions, Bytes32.ZERO);
    return unsigned.with(List.of(Seeds.privateKey(1).sign(unsigned)));
  }

  private static void checkTransaction(byte[] input, SolanaTransaction read) {
    assertThat(read.toBytes()).isEqualTo(input);
    // The message is kept as it came, so the decoded instructions need a check of their own.
    SolanaTransaction again =
        SolanaTransaction.compile(read.signers().get(0), read.instructions(), Bytes32.ZERO);
    assertThat(again.message().length()).isLessThanOrEqualTo(read.message().length());
    assertThat(read.signers()).containsAll(again.signers()).hasSameSizeAs(read.signatures());
    assertThat(
            SolanaTransaction.fromBytes(
                    again.with(read.signatures().subList(0, again.signers().size())).toBytes())
                .instructions())
        .usingRecursiveComparison()
        .comparingOnlyFields("program", "data")
        .isEqualTo(read.instructions());
    read.instructions()
        .forEach(
            each ->
                Transfer.decode(each)
                    .ifPresent(transfer -> Target.assertPrintable(transfer.toString())));
  }

  private static void checkEntries(byte[] input, List<Precompile.Entry> entries) {
    assertThat(entries).hasSize(Byte.toUnsignedInt(input[1]));
    Precompile program = programOf(input);
    // One at a time: entries may overlap, and so hold more than an instruction can.
    for (Precompile.Entry entry : entries) {
      assertThat(program.read(program.instruction(List.of(entry)).data())).containsExactly(entry);
    }
  }

  private static Precompile programOf(byte[] input) {
    return PROGRAMS.get(Seeds.tagOf(input, PROGRAMS.size()));
  }

  private static Instruction precompile(Precompile program) {
    Blob key =
        Seeds.blob(
            switch (program) {
              case ED25519 -> 32;
              case SECP256K1 -> 20;
              case SECP256R1 -> 33;
            });
    Blob signature = Seeds.blob(program == Precompile.SECP256K1 ? 65 : 64);
    return program.instruction(
        List.of(
            new Precompile.Entry(key, signature, Seeds.blob(5)),
            new Precompile.Entry(key, signature, Seeds.blob(7))));
  }
}
