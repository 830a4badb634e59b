package dev.quorate.server.internal.account;

import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;

/** A transaction with a durable nonce does not expire: it can land until that nonce moves on. */
final class DurableNonces {
  // After a version, a state and an authority.
  private static final int NONCE_OFFSET = 40;

  private DurableNonces() {}

  static boolean advancesOne(Instruction instruction) {
    return instruction.program().equals(Transfer.SYSTEM_PROGRAM)
        && instruction.data().toHex().startsWith("04000000");
  }

  static boolean usedBy(Payload.OnSolana payload) {
    return advancesOne(payload.instructions().get(0));
  }

  /** Whether the finalized chain has left behind the nonce that this message was made with. */
  static boolean hasMovedOn(SolanaRpc node, VaultMessage message, Stamp.Life life) {
    return !isCurrent(node, message, SolanaRpc.Commitment.FINALIZED, life.firstSlot());
  }

  /** Whether the nonce account holds the message's blockhash, at that slot or a later one. */
  static boolean isCurrent(
      SolanaRpc node, VaultMessage message, SolanaRpc.Commitment commitment, long fromSlot) {
    SolanaAddress account = message.onSolana().instructions().get(0).accounts().get(0).address();
    return node.accountData(account, commitment, fromSlot)
        .map(Blob::toHex)
        .filter(data -> data.startsWith(message.context().blockHash().toHex(), 2 * NONCE_OFFSET))
        .isPresent();
  }
}
