package dev.quorate.core.solana;

import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.quorum.Approval;
import java.util.List;

/** The instruction with which Solana's runtime checks Ed25519 signatures. It takes no accounts. */
public final class Ed25519Precompile {
  public static final SolanaAddress PROGRAM_ID =
      SolanaAddress.fromBase58("Ed25519SigVerify111111111111111111111111111");

  private static final int HEADER_BYTES = 2;
  private static final int OFFSETS_BYTES = 14;
  private static final int APPROVAL_BYTES = Ed25519PublicKey.LENGTH + Ed25519Signature.LENGTH;
  private static final int THIS_INSTRUCTION = 0xFFFF;

  private Ed25519Precompile() {}

  /** The instruction's data: all offsets, then each key and signature, then the message once. */
  public static byte[] instructionData(Message message, List<Approval> approvals) {
    int count = approvals.size();
    byte[] signed = message.signedBytes();
    Checks.inRange("the number of signatures", count, 1, 255);
    Checks.inRange("the message's length", signed.length, 0, 0xFFFF);
    int firstKeyOffset = HEADER_BYTES + count * OFFSETS_BYTES;
    int messageOffset = firstKeyOffset + count * APPROVAL_BYTES;

    ByteWriter data = new ByteWriter().u8(count).u8(0);
    for (int i = 0; i < count; i++) {
      int keyOffset = firstKeyOffset + i * APPROVAL_BYTES;
      data.u16(keyOffset + Ed25519PublicKey.LENGTH).u16(THIS_INSTRUCTION);
      data.u16(keyOffset).u16(THIS_INSTRUCTION);
      data.u16(messageOffset).u16(signed.length).u16(THIS_INSTRUCTION);
    }
    approvals.forEach(approval -> data.bytes(approval.key()).bytes(approval.signature()));
    return data.bytes(signed).toBytes();
  }
}
