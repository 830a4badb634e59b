package dev.quorate.core.mint;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.mint.internal.MintDigests;
import java.util.List;

/** Replaces a token's configs and resets its totals. With no configs, it stops minting. */
public record MintConfigTxPrefix(
    U64 tokenId, List<MintConfig> configs, Blob nonce, U64 tombstoneBlock, U64 totalMintLimit)
    implements TxPrefix {

  public MintConfigTxPrefix {
    configs = List.copyOf(configs);
  }

  @Override
  public Kind kind() {
    return Kind.MINT_CONFIG_TX;
  }

  @Override
  public Bytes32 hash() {
    return MintDigests.of(this);
  }
}
