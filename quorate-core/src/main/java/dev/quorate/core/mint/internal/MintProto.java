package dev.quorate.core.mint.internal;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.RistrettoPoint;
import dev.quorate.core.internal.ProtoReader;
import dev.quorate.core.internal.ProtoWriter;
import dev.quorate.core.mint.ActiveMintConfigs;
import dev.quorate.core.mint.MintConfig;
import dev.quorate.core.mint.MintConfigTxPrefix;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.mint.MintTxPrefix;
import dev.quorate.core.mint.TxPrefix;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.quorum.internal.QuorumProto;

/** The messages of MobileCoin's {@code external.proto}. These bytes are never hashed. */
public final class MintProto {
  private MintProto() {}

  public static ProtoWriter write(MintTransaction tx) {
    ProtoWriter prefix =
        tx.prefix() instanceof MintTxPrefix mint
            ? write(mint)
            : write((MintConfigTxPrefix) tx.prefix());
    return new ProtoWriter()
        .message(1, prefix)
        .message(2, new ProtoWriter().repeated(1, tx.signatures(), ProtoWriter::wrapping));
  }

  public static ProtoWriter write(ActiveMintConfigs active) {
    ProtoWriter message = new ProtoWriter().message(2, write(active.configTx()));
    for (int i = 0; i < active.totals().size(); i++) {
      message.message(
          1,
          new ProtoWriter()
              .message(1, write(active.prefix().configs().get(i)))
              .u64(2, active.totals().get(i)));
    }
    return message;
  }

  /** {@code ValidatedMintConfigTx}: a config transaction with the governors that approved it. */
  public static ProtoWriter writeValidated(MintTransaction configTx, Quorum governors) {
    return new ProtoWriter().message(1, write(configTx)).message(2, QuorumProto.write(governors));
  }

  private static ProtoWriter write(MintConfigTxPrefix prefix) {
    return new ProtoWriter()
        .u64(1, prefix.tokenId())
        .repeated(2, prefix.configs(), MintProto::write)
        .bytes(3, prefix.nonce().toBytes())
        .u64(4, prefix.tombstoneBlock())
        .u64(5, prefix.totalMintLimit());
  }

  private static ProtoWriter write(MintConfig config) {
    return new ProtoWriter()
        .u64(1, config.tokenId())
        .message(2, QuorumProto.write(config.signerSet()))
        .u64(3, config.mintLimit());
  }

  private static ProtoWriter write(MintTxPrefix prefix) {
    ProtoWriter message =
        new ProtoWriter()
            .u64(1, prefix.tokenId())
            .u64(2, prefix.amount())
            .message(3, ProtoWriter.wrapping(prefix.viewPublicKey()))
            .message(4, ProtoWriter.wrapping(prefix.spendPublicKey()))
            .bytes(5, prefix.nonce().toBytes())
            .u64(6, prefix.tombstoneBlock());
    return prefix.fogHint() == null
        ? message
        : message.message(7, ProtoWriter.wrapping(prefix.fogHint()));
  }

  public static MintTransaction readTransaction(TxPrefix.Kind kind, ProtoReader tx) {
    return new MintTransaction(
        kind == TxPrefix.Kind.MINT_TX
            ? readMintPrefix(tx.message(1))
            : readConfigPrefix(tx.message(1)),
        tx.message(2).repeated(1, signature -> Ed25519Signature.fromBytes(signature.bytes(1))));
  }

  public static ActiveMintConfigs readActiveConfigs(ProtoReader active) {
    return new ActiveMintConfigs(
        readTransaction(TxPrefix.Kind.MINT_CONFIG_TX, active.message(2)),
        active.repeated(1, each -> each.u64(2)));
  }

  private static MintConfigTxPrefix readConfigPrefix(ProtoReader prefix) {
    return new MintConfigTxPrefix(
        prefix.u64(1),
        prefix.repeated(
            2,
            config ->
                new MintConfig(config.u64(1), QuorumProto.read(config.message(2)), config.u64(3))),
        Blob.fromBytes(prefix.bytes(3)),
        prefix.u64(4),
        prefix.u64(5));
  }

  private static MintTxPrefix readMintPrefix(ProtoReader prefix) {
    return new MintTxPrefix(
        prefix.u64(1),
        prefix.u64(2),
        RistrettoPoint.fromBytes(prefix.message(3).bytes(1)),
        RistrettoPoint.fromBytes(prefix.message(4).bytes(1)),
        Blob.fromBytes(prefix.bytes(5)),
        prefix.u64(6),
        prefix.has(7) ? Blob.fromBytes(prefix.message(7).bytes(1)) : null);
  }
}
