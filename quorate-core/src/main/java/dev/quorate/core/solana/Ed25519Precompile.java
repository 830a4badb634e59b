package dev.quorate.core.solana;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.solana.internal.Precompile;
import java.util.List;

/** The instruction with which Solana's runtime checks several Ed25519 signatures of one message. */
public final class Ed25519Precompile {
  public static final SolanaAddress PROGRAM_ID = Precompile.ED25519.programId();

  private Ed25519Precompile() {}

  /** The instruction's data: all offsets, then each key and signature, then the message once. */
  public static byte[] instructionData(Message message, List<Approval> approvals) {
    Blob signed = Blob.fromBytes(message.signedBytes());
    return Precompile.ED25519
        .instruction(
            approvals.stream()
                .map(
                    each ->
                        new Precompile.Entry(
                            Blob.fromBytes(each.key().toBytes()),
                            Blob.fromBytes(each.signature().toBytes()),
                            signed))
                .toList())
        .data()
        .toBytes();
  }
}
