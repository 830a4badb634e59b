package dev.quorate.core.near;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.near.internal.Borsh;
import java.util.List;

/** A transaction. Its digest is also its id. */
public record NearTransaction(
    AccountId signer,
    NearPublicKey publicKey,
    U64 nonce,
    AccountId receiver,
    Bytes32 blockHash,
    List<NearAction> actions)
    implements NearSignable {

  public NearTransaction {
    actions = List.copyOf(actions);
  }

  public byte[] toBorsh() {
    ByteWriter out =
        new ByteWriter()
            .fields(signer.value())
            .bytes(publicKey.toBorsh())
            .u64(nonce)
            .fields(receiver.value())
            .bytes(blockHash);
    return Borsh.actions(out, actions).toBytes();
  }

  /** The SignedTransaction, ready to send. */
  public byte[] toBorsh(Ed25519Signature signature) {
    return Borsh.withSignature(toBorsh(), signature);
  }

  @Override
  public Bytes32 digest() {
    return Bytes32.sha256(toBorsh());
  }
}
