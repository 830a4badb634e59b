package dev.quorate.cli.internal.mint;

import dev.quorate.core.mint.MintConfig;
import dev.quorate.core.mint.MintConfigTxPrefix;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.mint.MintTxPrefix;
import dev.quorate.core.mint.Recipient;
import dev.quorate.core.mint.TxPrefix;
import dev.quorate.core.mint.internal.NamedQuorum;
import java.util.StringJoiner;

/** A transaction in words. */
final class TxListing {
  private TxListing() {}

  static String summary(TxPrefix prefix) {
    if (prefix instanceof MintTxPrefix mint) {
      return "mint %s of token %s to %s"
          .formatted(
              mint.amount(),
              mint.tokenId(),
              Recipient.toBase58(mint.viewPublicKey(), mint.spendPublicKey()));
    }
    MintConfigTxPrefix configs = (MintConfigTxPrefix) prefix;
    return "replace the configs of token %s with %d, under a total limit of %s"
        .formatted(configs.tokenId(), configs.configs().size(), configs.totalMintLimit());
  }

  static String of(MintTransaction tx) {
    TxPrefix prefix = tx.prefix();
    StringJoiner text = new StringJoiner("\n").add(prefix.kind() + ": " + summary(prefix));
    if (prefix instanceof MintTxPrefix mint) {
      text.add("View key: " + mint.viewPublicKey()).add("Spend key: " + mint.spendPublicKey());
      text.add("Fog hint: " + (mint.fogHint() == null ? "none" : mint.fogHint()));
    } else {
      for (MintConfig config : ((MintConfigTxPrefix) prefix).configs()) {
        text.add("Config for token " + config.tokenId() + ", limit " + config.mintLimit() + ":");
        text.add(
            new QuorumReport(NamedQuorum.unnamed(config.signerSet()), null)
                .tree()
                .indent(2)
                .stripTrailing());
      }
    }
    text.add("Nonce: " + prefix.nonce())
        .add("Tombstone block: " + prefix.tombstoneBlock())
        .add("Hash: " + prefix.hash());
    text.add("Signatures: " + tx.signatures().size());
    tx.signatures().forEach(signature -> text.add("  " + signature));
    return text.toString();
  }
}
