package dev.quorate.core.mint;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Message;
import java.security.SecureRandom;

/** The part of a transaction that is signed. No chain id is in it. */
public sealed interface TxPrefix extends Message permits MintConfigTxPrefix, MintTxPrefix {
  int NONCE_LENGTH = 64;

  /** How far beyond the block being built a tombstone may lie. */
  int MAX_TOMBSTONE_BLOCKS = 20_160;

  /** Each kind has its own nonces. */
  enum Kind {
    MINT_CONFIG_TX("MintConfigTx"),
    MINT_TX("MintTx");

    private final String upstreamName;

    Kind(String upstreamName) {
      this.upstreamName = upstreamName;
    }

    @Override
    public String toString() {
      return upstreamName;
    }
  }

  static Blob randomNonce(SecureRandom random) {
    byte[] nonce = new byte[NONCE_LENGTH];
    random.nextBytes(nonce);
    return Blob.fromBytes(nonce);
  }

  Kind kind();

  U64 tokenId();

  Blob nonce();

  /** The first block that can no longer hold the transaction. */
  U64 tombstoneBlock();

  /** The Merlin digest. */
  Bytes32 hash();

  @Override
  default byte[] signedBytes() {
    return hash().toBytes();
  }
}
