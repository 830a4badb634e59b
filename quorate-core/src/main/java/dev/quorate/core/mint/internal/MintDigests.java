package dev.quorate.core.mint.internal;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.mint.Governors;
import dev.quorate.core.mint.MintConfig;
import dev.quorate.core.mint.MintConfigTxPrefix;
import dev.quorate.core.mint.MintTxPrefix;
import dev.quorate.core.mint.internal.Digestible.Aggregate;
import dev.quorate.core.quorum.Quorum;
import java.util.Collection;
import java.util.function.Function;

/**
 * The three signed digests. Names and field order are MobileCoin's, and differ from the protobuf's.
 */
public final class MintDigests {
  private MintDigests() {}

  public static Bytes32 of(MintConfigTxPrefix prefix) {
    return new Aggregate("MintConfigTxPrefix")
        .with("token_id", uint(prefix.tokenId()))
        .with("configs", sequence(prefix.configs(), MintDigests::config))
        .with("nonce", primitive("bytes", prefix.nonce().toBytes()))
        .with("tombstone_block", uint(prefix.tombstoneBlock()))
        .with("total_mint_limit", uint(prefix.totalMintLimit()))
        .digest("mc_mint_config_tx_prefix");
  }

  public static Bytes32 of(MintTxPrefix prefix) {
    return new Aggregate("MintTxPrefix")
        .with("token_id", uint(prefix.tokenId()))
        .with("amount", uint(prefix.amount()))
        .with("view_public_key", primitive("ristretto", prefix.viewPublicKey().toBytes()))
        .with("spend_public_key", primitive("ristretto", prefix.spendPublicKey().toBytes()))
        .with("nonce", primitive("bytes", prefix.nonce().toBytes()))
        .with("tombstone_block", uint(prefix.tombstoneBlock()))
        .with(
            "e_fog_hint",
            primitive("bytes", prefix.fogHint() == null ? new byte[0] : prefix.fogHint().toBytes()))
        .digest("mc_mint_tx_prefix");
  }

  public static Bytes32 of(Governors governors) {
    return new Aggregate("GovernorsMap")
        .with(
            "map",
            sequence(
                governors.byToken().entrySet(),
                entry ->
                    new Aggregate("Tuple")
                        .with("0", new Aggregate("TokenId").with("0", uint(entry.getKey())))
                        .with("1", signerSet(entry.getValue()))))
        .digest("Governors map signature");
  }

  private static Digestible config(MintConfig config) {
    return new Aggregate("MintConfig")
        .with("token_id", uint(config.tokenId()))
        .with("signer_set", signerSet(config.signerSet()))
        .with("mint_limit", uint(config.mintLimit()));
  }

  private static Digestible signerSet(Quorum quorum) {
    return new Aggregate("SignerSet")
        .with(
            "signers",
            sequence(
                quorum.keys(),
                key ->
                    new Aggregate("Ed25519Public").with("0", primitive("ed25519", key.toBytes()))))
        .with("multi_signers", sequence(quorum.groups(), MintDigests::signerSet))
        .with("threshold", primitive("uint", new ByteWriter().u32(quorum.threshold()).toBytes()));
  }

  private static Digestible uint(U64 value) {
    return primitive("uint", new ByteWriter().u64(value).toBytes());
  }

  private static Digestible primitive(String type, byte[] data) {
    return new Digestible.Primitive(type, Blob.fromBytes(data));
  }

  private static <T> Digestible sequence(Collection<T> items, Function<T, Digestible> encode) {
    return new Digestible.Sequence(items.stream().map(encode).toList());
  }
}
