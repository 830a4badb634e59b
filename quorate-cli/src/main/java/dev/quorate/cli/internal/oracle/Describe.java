package dev.quorate.cli.internal.oracle;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Times;
import dev.quorate.client.oracle.internal.BundleJson;
import dev.quorate.client.oracle.internal.EpochJson;
import dev.quorate.client.oracle.internal.MarketJson;
import dev.quorate.client.oracle.internal.SignerSetJson;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleItem;
import dev.quorate.core.oracle.Commitment;
import dev.quorate.core.oracle.Epoch;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.oracle.Probability;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.quorum.Approval;
import java.util.StringJoiner;

/** Registry and ledger records in words. */
final class Describe {
  private Describe() {}

  static void print(SignerSet set, Output out) {
    StringJoiner text = new StringJoiner("\n");
    text.add(
        "Signer set %s: %d of %d, %s%s; sequences %s, %s"
            .formatted(
                set.id(),
                set.quorum().threshold(),
                set.quorum().keys().size(),
                set.status(),
                set.compromised() ? " (compromised)" : "",
                set.sequencePolicy(),
                set.replayGuard().strategy()));
    set.quorum()
        .keys()
        .forEach(
            key -> text.add("  " + key + (set.revokedKeys().contains(key) ? "  revoked" : "")));
    SignerSet.PendingChange pending = set.pendingChange();
    if (pending != null) {
      text.add(
          "From %s: %d of %d"
              .formatted(
                  Times.show(pending.effectiveAtMs()),
                  pending.quorum().threshold(),
                  pending.quorum().keys().size()));
      pending.quorum().keys().stream()
          .filter(key -> !set.quorum().keys().contains(key))
          .forEach(key -> text.add("  + " + key));
    }
    out.result(SignerSetJson.write(set), text.toString());
  }

  static void print(Market market, Output out) {
    StringJoiner text = new StringJoiner("\n");
    text.add(
        "Market %s: %s, signer set %s, epochs of %d ms"
            .formatted(market.id(), market.status(), market.signerSet(), market.epochWindowMs()));
    Market.Rotation rotation = market.rotation();
    if (rotation != null) {
      text.add(
          "Rotating: set %s counts from %s, and set %s until %s"
              .formatted(
                  rotation.to(),
                  Times.show(rotation.activatesAtMs()),
                  rotation.from(),
                  Times.show(rotation.transitionEndsAtMs())));
    }
    MarketJson.write(market.rules())
        .properties()
        .forEach(rule -> text.add("  %-24s %s".formatted(rule.getKey(), rule.getValue().asText())));
    out.result(MarketJson.write(market), text.toString());
  }

  static void print(Epoch epoch, Output out) {
    StringJoiner text = new StringJoiner("\n");
    text.add("Epoch %s of %s: %s".formatted(epoch.id(), epoch.market(), epoch.status()));
    for (Commitment commitment : epoch.commitments()) {
      Commitment.Reveal reveal = commitment.reveal();
      text.add(
          "  set %s, sequence %s: committed %s, %s"
              .formatted(
                  commitment.signerSet(),
                  commitment.sequence(),
                  Times.show(commitment.committedAtMs()),
                  reveal == null
                      ? "not revealed"
                      : "revealed " + reveal.bundle().content().hash()));
    }
    epoch.finalBundle().ifPresent(bundle -> text.add("Final: " + describe(bundle)));
    out.result(EpochJson.write(epoch), text.toString());
  }

  static void print(String verb, Bundle bundle, Output out) {
    out.result(BundleJson.write(bundle), verb + " " + describe(bundle));
  }

  static String describe(Bundle bundle) {
    StringJoiner text = new StringJoiner("\n");
    OracleMessage message = bundle.message();
    text.add(
        "epoch %s of %s, sequence %s, signed by %d keys of set %s"
            .formatted(
                message.epoch(),
                message.market(),
                message.sequence(),
                Approval.canonical(bundle.approvals()).size(),
                message.signerSet()));
    for (BundleItem item : bundle.content().items()) {
      text.add(
          "  %s: p = %s (%s to %s)"
              .formatted(
                  item.outcomeId(), plain(item.p()), plain(item.ciLow()), plain(item.ciHigh())));
    }
    return text.add("  bundle hash " + message.bundleHash()).toString();
  }

  private static String plain(Probability probability) {
    return probability.toDecimal().toPlainString();
  }
}
