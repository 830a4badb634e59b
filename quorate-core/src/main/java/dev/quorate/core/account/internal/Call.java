package dev.quorate.core.account.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One instruction, while it is read from front to back. A missing account or byte is a {@link
 * Refusal}, after which nothing that was read counts and the instruction is not understood.
 */
final class Call {
  final Instruction instruction;
  final ByteReader data;
  final Names names;
  final TokenAccounts tokenAccounts;

  private final List<SolanaAddress> parties = new ArrayList<>();

  /**
   * What one instruction does.
   *
   * @param parties who gets money or power by it
   * @param routine whether it is all that a plain payment, memo or compute budget is
   */
  record Step(
      List<String> lines, List<SolanaAddress> parties, @Nullable Payment payment, boolean routine) {
    Step and(String line) {
      List<String> more = Stream.concat(lines.stream(), Stream.of(line)).toList();
      return new Step(more, parties, payment, false);
    }

    /** Of a payment, whose own line is the first. */
    Step withMemo(String text) {
      List<String> joined = new ArrayList<>(lines);
      joined.set(0, lines.get(0) + ", with the memo " + Phrases.quoted(text));
      return new Step(joined, parties, requireNonNull(payment).withMemo(text), routine);
    }
  }

  Call(Instruction instruction, Names names, TokenAccounts tokenAccounts) {
    this.instruction = instruction;
    this.data = new ByteReader(instruction.data().toBytes(), ErrorCode.INVALID_INPUT);
    this.names = names;
    this.tokenAccounts = tokenAccounts;
  }

  SolanaAddress account(int index) {
    return optionalAccount(index).orElseThrow(this::unknown);
  }

  Optional<SolanaAddress> optionalAccount(int index) {
    return accountsFrom(index).stream().findFirst();
  }

  List<SolanaAddress> accountsFrom(int index) {
    return instruction.accounts().stream().skip(index).map(Instruction.Account::address).toList();
  }

  SolanaAddress readAddress() {
    return new SolanaAddress(data.bytes32());
  }

  String readSol() {
    return Cost.inSol(data.u64());
  }

  /** A 0, or a 1 and the value. */
  <T> Optional<T> readOption(Supplier<T> value) {
    return pick(data.u8(), List.of(false, true)) ? Optional.of(value.get()) : Optional.empty();
  }

  /** Bincode's bytes and strings, which have a length of 64 bits. */
  Blob readSized() {
    U64 length = data.u64();
    if (length.isAbove(U64.of(instruction.data().length()))) {
      throw unknown();
    }
    return Blob.fromBytes(data.bytes((int) length.bits()));
  }

  Blob readRest() {
    return Blob.fromBytes(data.bytes(instruction.data().length() - data.position()));
  }

  <T> T pick(long number, List<T> options) {
    if (number >= options.size()) {
      throw unknown();
    }
    return options.get((int) number);
  }

  /** Someone who gets money or power, and so is looked for in the address book. */
  String party(SolanaAddress address) {
    parties.add(address);
    return names.party(address);
  }

  Step says(String line) {
    return new Step(List.of(line), parties, null, false);
  }

  Step warns(String line) {
    return says(Phrases.WARNING + line);
  }

  /** A warning, unless each {@link #party} in the line is the vault itself. */
  Step handsOver(String line) {
    return !parties.isEmpty() && parties.stream().allMatch(names::isVault)
        ? says(line)
        : warns(line);
  }

  Step routine(String... lines) {
    return new Step(List.of(lines), parties, null, true);
  }

  /** Without an account to compare it with, any authority is taken for the vault. */
  Step pays(String line, Payment payment, SolanaAddress authority, boolean fromItsOwnAccount) {
    boolean byVault = names.vault().map(authority::equals).orElse(true);
    return new Step(List.of(line), parties, byVault ? payment : null, byVault && fromItsOwnAccount);
  }

  Refusal unknown() {
    return data.malformed("the instruction is not known");
  }
}
