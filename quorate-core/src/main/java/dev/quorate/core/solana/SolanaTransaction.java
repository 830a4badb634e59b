package dev.quorate.core.solana;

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
import dev.quorate.core.solana.internal.WireMessage;
import java.util.Arrays;
import java.util.List;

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
    List<Ed25519Signature> signatures = WireMessage.readSignatures(in);
    Blob signed = Blob.fromBytes(Arrays.copyOfRange(bytes, in.position(), bytes.length));
    WireMessage message = WireMessage.read(in);
    if (message.signers().size() != signatures.size()) {
      throw in.malformed("the signatures do not match the header");
    }
    if (!message.lookups().isEmpty()) {
      throw in.malformed("address lookup tables cannot be resolved here");
    }
    return new SolanaTransaction(
        signed, message.signers(), message.instructions(List.of()), signatures);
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
}
