package dev.quorate.core.solana;

import static dev.quorate.core.solana.MessageLayout.VERSIONED;
import static dev.quorate.core.solana.MessageLayout.requireFits;
import static dev.quorate.core.solana.MessageLayout.writeLength;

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
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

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

  public SolanaTransaction {
    signers = List.copyOf(signers);
    instructions = List.copyOf(instructions);
    signatures = List.copyOf(signatures);
  }

  /** An unsigned legacy transaction. Refuses one that no cluster would take for its size. */
  public static SolanaTransaction compile(
      SolanaAddress feePayer, List<Instruction> instructions, Bytes32 recentBlockhash) {
    return compile(feePayer, instructions, List.of(), recentBlockhash);
  }

  /** The same, but of version 0 if there are lookup tables. */
  public static SolanaTransaction compile(
      SolanaAddress feePayer,
      List<Instruction> instructions,
      List<AddressTable> tables,
      Bytes32 recentBlockhash) {
    MessageLayout layout = new MessageLayout(feePayer, instructions, tables);
    return new SolanaTransaction(
        Blob.fromBytes(layout.toBytes(recentBlockhash)), layout.signers(), instructions, List.of());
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
