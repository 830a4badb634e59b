package dev.quorate.core.solana;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.internal.WireMessage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Lays instructions out as a message: legacy, or version 0 if there are lookup tables. */
final class MessageLayout {
  private static final int MAX_ACCOUNTS = 256;

  private final List<Instruction> instructions;
  private final List<AddressTable> tables;

  /** Each once, with the most that any instruction asks of it. */
  private final Map<SolanaAddress, Instruction.Account> accounts = new LinkedHashMap<>();

  /** Those that the message spells out: signers first, and writable before read-only. */
  private final List<Instruction.Account> listed;

  MessageLayout(SolanaAddress feePayer, List<Instruction> instructions, List<AddressTable> tables) {
    this.instructions = instructions;
    this.tables = tables;
    use(new Instruction.Account(feePayer, true, true));
    for (Instruction instruction : instructions) {
      instruction.accounts().forEach(this::use);
      use(new Instruction.Account(instruction.program(), false, false));
    }
    Set<SolanaAddress> lookedUp = lookedUp();
    this.listed =
        accounts.values().stream()
            .filter(each -> !lookedUp.contains(each.address()))
            .sorted(
                Comparator.comparing((Instruction.Account each) -> !each.signer())
                    .thenComparing(each -> !each.writable()))
            .toList();
  }

  static void requireFits(long bytes) {
    if (bytes > SolanaTransaction.MAX_BYTES) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "a Solana transaction is limited to " + SolanaTransaction.MAX_BYTES + " bytes");
    }
  }

  // Solana's compact-u16. Nothing that fits a transaction needs its third byte.
  static ByteWriter writeLength(ByteWriter out, int length) {
    return length < 0x80 ? out.u8(length) : out.u8(0x80 | (length & 0x7F)).u8(length >> 7);
  }

  List<SolanaAddress> signers() {
    return listed.stream()
        .filter(Instruction.Account::signer)
        .map(Instruction.Account::address)
        .toList();
  }

  byte[] toBytes(Bytes32 recentBlockhash) {
    // Early, so that every count and index below fits its field.
    requireFits(
        listed.size() * Bytes32.LENGTH
            + instructions.size()
            + instructions.stream().mapToLong(each -> each.data().length()).sum());
    if (accounts.size() > MAX_ACCOUNTS) {
      throw new Refusal(
          ErrorCode.TOO_LARGE, "a Solana transaction is limited to " + MAX_ACCOUNTS + " accounts");
    }
    ByteWriter out =
        tables.isEmpty() ? new ByteWriter() : new ByteWriter().u8(WireMessage.VERSIONED);
    out.u8(signers().size()).u8(readOnly(true)).u8(readOnly(false));
    writeLength(out, listed.size());
    listed.forEach(account -> out.bytes(account.address().bytes()));
    writeInstructions(out.bytes(recentBlockhash));
    if (!tables.isEmpty()) {
      writeTables(out);
    }
    byte[] message = out.toBytes();
    requireFits(1 + (long) signers().size() * Ed25519Signature.LENGTH + message.length);
    return message;
  }

  private void use(Instruction.Account account) {
    accounts.merge(
        account.address(),
        account,
        (a, b) ->
            new Instruction.Account(
                a.address(), a.signer() || b.signer(), a.writable() || b.writable()));
  }

  private Set<SolanaAddress> lookedUp() {
    Set<SolanaAddress> found = new HashSet<>();
    for (AddressTable table : tables) {
      for (SolanaAddress address : table.entries().values()) {
        Instruction.Account account = accounts.get(address);
        if (account == null
            || account.signer()
            || instructions.stream().anyMatch(each -> each.program().equals(address))
            || !found.add(address)) {
          throw Refusal.invalid(
              "%s cannot come from lookup table %s: it is unused, a signer, a called program, or looked up twice"
                  .formatted(address, table.address()));
        }
      }
    }
    return found;
  }

  private int readOnly(boolean signer) {
    return (int)
        listed.stream().filter(each -> each.signer() == signer && !each.writable()).count();
  }

  /** The runtime numbers the listed accounts, then all writable lookups, then the read-only. */
  private void writeInstructions(ByteWriter out) {
    List<SolanaAddress> order = new ArrayList<>();
    listed.forEach(account -> order.add(account.address()));
    for (boolean writable : List.of(true, false)) {
      tables.forEach(
          table -> entriesOf(table, writable).forEach(entry -> order.add(entry.getValue())));
    }
    writeLength(out, instructions.size());
    for (Instruction instruction : instructions) {
      writeLength(out.u8(order.indexOf(instruction.program())), instruction.accounts().size());
      instruction.accounts().forEach(account -> out.u8(order.indexOf(account.address())));
      writeLength(out, instruction.data().length()).bytes(instruction.data());
    }
  }

  private void writeTables(ByteWriter out) {
    writeLength(out, tables.size());
    for (AddressTable table : tables) {
      out.bytes(table.address().bytes());
      for (boolean writable : List.of(true, false)) {
        List<Integer> indexes = entriesOf(table, writable).map(Map.Entry::getKey).toList();
        writeLength(out, indexes.size());
        indexes.forEach(out::u8);
      }
    }
  }

  private Stream<Map.Entry<Integer, SolanaAddress>> entriesOf(
      AddressTable table, boolean writable) {
    return table.entries().entrySet().stream()
        .filter(entry -> requireNonNull(accounts.get(entry.getValue())).writable() == writable);
  }
}
