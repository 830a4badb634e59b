package dev.quorate.server.internal.oracle;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.oracle.internal.MarketJson;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Tells of pauses and rotations by how a record stood before and after, so a retry is no news. */
final class RegistryNotices {
  private static final String PAGE = "oracle";

  private RegistryNotices() {}

  static List<Notice> ofMarket(Market before, Market after) {
    List<Notice> notices = new ArrayList<>();
    boolean wasPaused = before.status() == Market.Status.PAUSED;
    if (!wasPaused && after.status() == Market.Status.PAUSED) {
      notices.add(about(after, NoticeType.MARKET_PAUSED, "was paused, and takes no updates"));
    } else if (wasPaused && after.status() == Market.Status.ACTIVE) {
      notices.add(about(after, NoticeType.MARKET_RESUMED, "was resumed"));
    }
    if (!before.rules().equals(after.rules())) {
      notices.add(about(after, NoticeType.MARKET_RULES_CHANGED, "has new rules"));
    }
    Market.Rotation rotation = after.rotation();
    if (!before.signerSet().equals(after.signerSet())) {
      String moved = "was moved at once from signer set %s to signer set %s";
      notices.add(
          about(
              after,
              NoticeType.MARKET_ROTATED,
              moved.formatted(before.signerSet(), after.signerSet())));
    } else if (rotation != null && !rotation.equals(before.rotation())) {
      String moves =
          "moves from signer set %s to signer set %s at %s"
              .formatted(
                  rotation.from(), rotation.to(), Instant.ofEpochMilli(rotation.activatesAtMs()));
      notices.add(about(after, NoticeType.MARKET_ROTATION_SCHEDULED, moves));
    } else if (rotation == null && before.rotation() != null) {
      String stays = "is no longer rotating, and uses signer set " + after.signerSet() + " alone";
      notices.add(about(after, NoticeType.MARKET_ROTATION_CANCELLED, stays));
    }
    return notices;
  }

  static List<Notice> ofSet(SignerSet before, SignerSet after) {
    SignerSet.PendingChange change = after.pendingChange();
    if (after.compromised() && !before.compromised()) {
      return about(
          after, NoticeType.SET_COMPROMISED, "was declared compromised, and its keys are revoked");
    }
    if (after.status() != before.status()) {
      return about(after, NoticeType.SET_DEPRECATED, "was deprecated, and approves nothing new");
    }
    if (change != null && !change.equals(before.pendingChange())) {
      return about(
          after,
          NoticeType.SET_CHANGE_SCHEDULED,
          "will have %d keys and need %d of them from %s"
              .formatted(
                  change.quorum().keys().size(),
                  change.quorum().threshold(),
                  Instant.ofEpochMilli(change.effectiveAtMs())));
    }
    return change == null && before.pendingChange() != null
        ? about(after, NoticeType.SET_CHANGE_CANCELLED, "had its scheduled change cancelled")
        : List.of();
  }

  private static Notice about(Market market, NoticeType type, String predicate) {
    String summary = "Market " + market.id() + " " + predicate + ".";
    ObjectNode facts = Json.object().set("market", MarketJson.write(market));
    return new Notice(type, market.id().value(), summary, List.of(), PAGE, facts);
  }

  private static List<Notice> about(SignerSet set, NoticeType type, String predicate) {
    String summary = "Signer set " + set.id() + " " + predicate + ".";
    ObjectNode facts = Json.object().put("signer_set_id", set.id().toString());
    return List.of(new Notice(type, null, summary, List.of(), PAGE, facts));
  }
}
