package dev.quorate.core.solana.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A legacy or version 0 message as it is on the wire, where instructions name accounts by index.
 *
 * @param listed the accounts that it spells out, the fee payer first
 */
public record WireMessage(
    List<Instruction.Account> listed, List<Call> calls, List<Lookup> lookups) {
  public static final int VERSIONED = 0x80;

  /** An instruction. Indexes past the listed accounts are into {@link #lookups}. */
  public record Call(int program, List<Integer> accounts, Blob data) {}

  /** An account that the chain takes from an address lookup table. */
  public record Lookup(SolanaAddress table, int index, boolean writable) {}

  /** What comes before the message in a transaction. */
  public static List<Ed25519Signature> readSignatures(ByteReader in) {
    return readList(in, () -> Ed25519Signature.fromBytes(in.bytes(Ed25519Signature.LENGTH)));
  }

  /** Reads to the end. */
  public static WireMessage read(ByteReader in) {
    int first = in.u8();
    if (first > VERSIONED) {
      throw in.malformed("transaction version " + (first - VERSIONED) + " cannot be read here");
    }
    List<Instruction.Account> listed = readListed(in, first == VERSIONED ? in.u8() : first);
    in.bytes32();
    List<Call> calls =
        readList(
            in,
            () ->
                new Call(in.u8(), readList(in, in::u8), Blob.fromBytes(in.bytes(readLength(in)))));
    List<Lookup> lookups;
    try {
      lookups = first == VERSIONED ? readLookups(in) : List.of();
    } catch (Refusal malformed) {
      throw malformed.in("in its lookup tables");
    }
    in.requireEnd();
    for (Call call : calls) {
      // The runtime never takes a program from a table.
      Checks.inRange("an account index", call.program(), 0, listed.size() - 1L);
      for (int index : call.accounts()) {
        Checks.inRange("an account index", index, 0, listed.size() - 1L + lookups.size());
      }
    }
    return new WireMessage(listed, calls, lookups);
  }

  public List<SolanaAddress> signers() {
    return listed.stream()
        .filter(Instruction.Account::signer)
        .map(Instruction.Account::address)
        .toList();
  }

  /** With the address that each of {@link #lookups} stands for. */
  public List<Instruction> instructions(List<SolanaAddress> lookedUp) {
    List<Instruction.Account> all = new ArrayList<>(listed);
    for (int i = 0; i < lookups.size(); i++) {
      all.add(new Instruction.Account(lookedUp.get(i), false, lookups.get(i).writable()));
    }
    if (all.stream().map(Instruction.Account::address).distinct().count() != all.size()) {
      throw Refusal.invalid("an account is listed twice");
    }
    return calls.stream()
        .map(
            call ->
                new Instruction(
                    all.get(call.program()).address(),
                    call.accounts().stream().map(all::get).toList(),
                    call.data()))
        .toList();
  }

  private static List<Instruction.Account> readListed(ByteReader in, int signers) {
    int readOnlySigners = in.u8();
    int readOnlyOthers = in.u8();
    List<SolanaAddress> keys = readList(in, () -> new SolanaAddress(in.bytes32()));
    // The fee payer is always there, and always writable.
    if (readOnlySigners >= signers || signers + readOnlyOthers > keys.size()) {
      throw in.malformed("the header has no fee payer, or counts more accounts than are listed");
    }
    return IntStream.range(0, keys.size())
        .mapToObj(
            i ->
                new Instruction.Account(
                    keys.get(i),
                    i < signers,
                    i < (i < signers ? signers - readOnlySigners : keys.size() - readOnlyOthers)))
        .toList();
  }

  /** In the runtime's order: every table's writable entries, and then the read-only ones. */
  private static List<Lookup> readLookups(ByteReader in) {
    List<Lookup> writable = new ArrayList<>();
    List<Lookup> readOnly = new ArrayList<>();
    for (int left = readLength(in); left > 0; left--) {
      SolanaAddress table = new SolanaAddress(in.bytes32());
      boolean writes = writable.addAll(readList(in, () -> new Lookup(table, in.u8(), true)));
      boolean reads = readOnly.addAll(readList(in, () -> new Lookup(table, in.u8(), false)));
      if (!writes && !reads) {
        throw in.malformed("nothing is taken from one of them");
      }
    }
    return Stream.concat(writable.stream(), readOnly.stream()).toList();
  }

  // Solana's compact-u16. Nothing that fits a transaction needs its third byte.
  private static int readLength(ByteReader in) {
    int low = in.u8();
    if (low < 0x80) {
      return low;
    }
    int high = in.u8();
    if (high == 0 || high >= 0x80) {
      throw in.malformed("a length is not in its shortest form, or is too large");
    }
    return (low & 0x7F) | high << 7;
  }

  private static <T> List<T> readList(ByteReader in, Supplier<T> item) {
    return in.list(readLength(in), item);
  }
}
