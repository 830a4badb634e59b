package dev.quorate.core.solana;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A Solana transaction in its wire form.
 *
 * @param message the bytes that the signers sign
 * @param signers the accounts that must sign, the fee payer first
 */
public record SolanaTransaction(
    Blob message,
    List<SolanaAddress> signers,
    List<Instruction> instructions,
    List<Ed25519Signature> signatures)
    implements Message {
  public static final int MAX_BYTES = 1232;

  private static final int VERSIONED = 0x80;

  public SolanaTransaction {
    signers = List.copyOf(signers);
    instructions = List.copyOf(instructions);
    signatures = List.copyOf(signatures);
  }

  /** An unsigned legacy transaction. Refuses one that no cluster would take for its size. */
  public static SolanaTransaction compile(
      SolanaAddress feePayer, List<Instruction> instructions, Bytes32 recentBlockhash) {
    List<Instruction.Account> accounts = accountsOf(feePayer, instructions);
    List<SolanaAddress> order = accounts.stream().map(Instruction.Account::address).toList();
    List<SolanaAddress> signers =
        accounts.stream()
            .filter(Instruction.Account::signer)
            .map(Instruction.Account::address)
            .toList();
    requireFits(
        order.size() * Bytes32.LENGTH
            + instructions.size()
            + instructions.stream().mapToLong(each -> each.data().length()).sum());
    ByteWriter out = new ByteWriter().u8(signers.size());
    out.u8((int) accounts.stream().filter(each -> each.signer() && !each.writable()).count());
    out.u8((int) accounts.stream().filter(each -> !each.signer() && !each.writable()).count());
    writeLength(out, order.size());
    order.forEach(address -> out.bytes(address.bytes()));
    writeLength(out.bytes(recentBlockhash), instructions.size());
    for (Instruction instruction : instructions) {
      writeLength(out.u8(order.indexOf(instruction.program())), instruction.accounts().size());
      instruction.accounts().forEach(account -> out.u8(order.indexOf(account.address())));
      writeLength(out, instruction.data().length()).bytes(instruction.data());
    }
    requireFits(1 + (long) signers.size() * Ed25519Signature.LENGTH + out.toBytes().length);
    return new SolanaTransaction(Blob.fromBytes(out.toBytes()), signers, instructions, List.of());
  }

  /** Legacy, or version 0 without address tables. Signatures are not checked here. */
  public static SolanaTransaction fromBytes(byte[] bytes) {
    requireFits(bytes.length);
    ByteReader in = new ByteReader(bytes, ErrorCode.INVALID_INPUT);
    List<Ed25519Signature> signatures =
        readList(in, () -> Ed25519Signature.fromBytes(in.bytes(Ed25519Signature.LENGTH)));
    byte[] message = Arrays.copyOfRange(bytes, in.position(), bytes.length);
    int first = in.u8();
    if (first > VERSIONED) {
      throw in.malformed("transaction version " + (first - VERSIONED) + " cannot be read here");
    }
    int signerCount = first == VERSIONED ? in.u8() : first;
    int readOnlySigners = in.u8();
    int readOnlyOthers = in.u8();
    List<SolanaAddress> keys = readList(in, () -> new SolanaAddress(in.bytes32()));
    // The fee payer is always there, and always writable.
    if (readOnlySigners >= signerCount || signerCount + readOnlyOthers > keys.size()) {
      throw in.malformed("the header has no fee payer, or counts more accounts than are listed");
    }
    if (signerCount != signatures.size() || Set.copyOf(keys).size() != keys.size()) {
      throw in.malformed("the signatures do not match the header, or an account is listed twice");
    }
    in.bytes32();
    Supplier<Instruction.Account> account =
        () -> {
          int i = in.u8();
          Checks.inRange("an account index", i, 0, keys.size() - 1L);
          return new Instruction.Account(
              keys.get(i),
              i < signerCount,
              i < signerCount
                  ? i < signerCount - readOnlySigners
                  : i < keys.size() - readOnlyOthers);
        };
    List<Instruction> instructions =
        readList(
            in,
            () ->
                new Instruction(
                    account.get().address(),
                    readList(in, account),
                    Blob.fromBytes(in.bytes(readLength(in)))));
    if (first == VERSIONED && readLength(in) != 0) {
      throw in.malformed("address lookup tables cannot be resolved here");
    }
    in.requireEnd();
    return new SolanaTransaction(
        Blob.fromBytes(message), keys.subList(0, signerCount), instructions, signatures);
  }

  /** One for each signer, in order. */
  public SolanaTransaction with(List<Ed25519Signature> all) {
    Checks.inRange("the number of signatures", all.size(), signers.size(), signers.size());
    return new SolanaTransaction(message, signers, instructions, all);
  }

  /** Refuses unless every signer has signed, the fee payer included. */
  public void verifySignatures() {
    if (signatures.size() != signers.size()) {
      throw new Refusal(ErrorCode.INVALID_SIGNATURE, "the Solana transaction is not signed");
    }
    for (int i = 0; i < signers.size(); i++) {
      Ed25519PublicKey.fromBytes(signers.get(i).bytes().toBytes()).verify(this, signatures.get(i));
    }
  }

  public byte[] toBytes() {
    ByteWriter out = writeLength(new ByteWriter(), signatures.size());
    signatures.forEach(out::bytes);
    return out.bytes(message).toBytes();
  }

  @Override
  public byte[] signedBytes() {
    return message.toBytes();
  }

  /**
   * Each once, with the most that any instruction asks of it: signers first, and writable before
   * read-only.
   */
  private static List<Instruction.Account> accountsOf(
      SolanaAddress feePayer, List<Instruction> instructions) {
    Map<SolanaAddress, Instruction.Account> merged = new LinkedHashMap<>();
    merged.put(feePayer, new Instruction.Account(feePayer, true, true));
    for (Instruction instruction : instructions) {
      Stream.concat(
              instruction.accounts().stream(),
              Stream.of(new Instruction.Account(instruction.program(), false, false)))
          .forEach(
              account ->
                  merged.merge(
                      account.address(),
                      account,
                      (a, b) ->
                          new Instruction.Account(
                              a.address(),
                              a.signer() || b.signer(),
                              a.writable() || b.writable())));
    }
    return merged.values().stream()
        .sorted(
            Comparator.comparing((Instruction.Account each) -> !each.signer())
                .thenComparing(each -> !each.writable()))
        .toList();
  }

  private static void requireFits(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new Refusal(
          ErrorCode.TOO_LARGE, "a Solana transaction is limited to " + MAX_BYTES + " bytes");
    }
  }

  // Solana's compact-u16. Nothing that fits a transaction needs its third byte.
  private static ByteWriter writeLength(ByteWriter out, int length) {
    return length < 0x80 ? out.u8(length) : out.u8(0x80 | (length & 0x7F)).u8(length >> 7);
  }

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
