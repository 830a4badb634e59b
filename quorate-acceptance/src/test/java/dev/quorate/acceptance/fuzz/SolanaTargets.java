package dev.quorate.acceptance.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.solana.ImportedTransaction;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.Precompile;
import java.util.Base64;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Solana's wire forms. */
final class SolanaTargets {
  private static final List<Precompile> PROGRAMS = List.of(Precompile.values());

  private static final SolanaAddress VAULT = Seeds.address(1);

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
            "solana-import",
            importSeeds(),
            input ->
                ImportedTransaction.read(importText(input)).draftFor(VAULT, SolanaTargets::table),
            SolanaTargets::checkImport),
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

  /** The tag says whether the rest is the text itself, or bytes to be put in Base64 or Base58. */
  private static String importText(byte[] input) {
    byte[] rest = Seeds.afterTag(input);
    return switch (Seeds.tagOf(input, 3)) {
      case 0 -> new String(rest, UTF_8);
      case 1 -> Base64.getEncoder().encodeToString(rest);
      default -> Base58.encode(rest);
    };
  }

  private static List<byte[]> importSeeds() {
    byte[] legacy = signed(transfers()).toBytes();
    SortedMap<Integer, SolanaAddress> entries = new TreeMap<>();
    IntStream.range(0, 30).forEach(index -> entries.put(index, table(VAULT, index)));
    List<Instruction> many =
        entries.values().stream().map(to -> Transfer.ofSol(VAULT, to, U64.of(5))).toList();
    Blob withTable =
        SolanaTransaction.compile(
                VAULT, many, List.of(new AddressTable(Seeds.address(4), entries)), Bytes32.ZERO)
            .message();
    return List.of(
        Seeds.tagged(0, Base64.getMimeEncoder().encode(legacy)),
        Seeds.tagged(1, withTable.toBytes()),
        Seeds.tagged(2, legacy));
  }

  /** Every table holds the same addresses, so that two of them can list one twice. */
  private static SolanaAddress table(SolanaAddress unused, int index) {
    return new SolanaAddress(Bytes32.sha256(new byte[] {(byte) index}));
  }

  private static void checkImport(byte[] input, Draft draft) {
    Payload.OnSolana payload = (Payload.OnSolana) draft.payload();
    assertThat(Payload.fromBytes(payload.toBytes())).isEqualTo(payload);
    SolanaTransaction ours = payload.compile(VAULT, Bytes32.ZERO);
    assertThat(ours.signers()).containsExactly(VAULT);
    // Read back through its tables, what the vault would sign has the same accounts.
    Payload.OnSolana again =
        (Payload.OnSolana)
            ImportedTransaction.read(Base64.getEncoder().encodeToString(ours.message().toBytes()))
                .draftFor(VAULT, SolanaTargets::table)
                .payload();
    assertThat(again.instructions())
        .usingRecursiveComparison()
        .ignoringFields("accounts.writable")
        .isEqualTo(payload.instructions());
    draft.notes().forEach(Target::assertPrintable);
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
