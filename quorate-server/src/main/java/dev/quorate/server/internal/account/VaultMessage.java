package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.client.account.ChainContext;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.near.NearPublicKey;
import dev.quorate.core.near.NearTransaction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import java.util.List;

/** What a vault signs for a payload. It is always rebuilt from the payload, and never stored. */
record VaultMessage(Ed25519PublicKey vault, Payload payload, ChainContext context)
    implements Message {

  @Override
  public byte[] signedBytes() {
    if (payload instanceof Payload.OnSolana) {
      return onSolana().signedBytes();
    }
    return payload instanceof Payload.Near near
        ? onNear(near).signedBytes()
        : ((Payload.Statement) payload).signedBytes();
  }

  /** What a chain takes, or a statement behind its tag. */
  Blob bytesWith(Ed25519Signature signature) {
    if (payload instanceof Payload.OnSolana) {
      return Blob.fromBytes(onSolana().with(List.of(signature)).toBytes());
    }
    return Blob.fromBytes(
        payload instanceof Payload.Near near ? onNear(near).toBorsh(signature) : signedBytes());
  }

  SolanaTransaction onSolana() {
    return ((Payload.OnSolana) payload)
        .compile(new SolanaAddress(Bytes32.fromBytes(vault.toBytes())), context.blockHash());
  }

  private NearTransaction onNear(Payload.Near near) {
    return new NearTransaction(
        near.signer(),
        NearPublicKey.of(vault),
        requireNonNull(context.nonce()),
        near.receiver(),
        context.blockHash(),
        near.actions());
  }
}
