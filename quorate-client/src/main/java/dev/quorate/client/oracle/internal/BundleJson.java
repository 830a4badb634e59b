package dev.quorate.client.oracle.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.BundleItem;
import dev.quorate.core.oracle.Explanation;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.Probability;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.UnixTimes;
import dev.quorate.io.internal.Value;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Bundles as users write them. Unknown fields are refused, since no signature would cover them. */
public final class BundleJson {
  private BundleJson() {}

  /** What is needed to fill in an item's epoch and window. */
  public record Calendar(Market market, long nowMs) {}

  /** For reading without a server: every item must state its epoch and window. */
  public static final Function<MarketId, Calendar> NO_CALENDAR =
      market -> {
        throw Refusal.invalid(
            "give epoch_id, window_start_ms and window_end_ms; only a server knows the epochs of "
                + market);
      };

  public static Bundle fromHex(String hex) {
    return Bundle.fromBytes(Hex.decode(hex));
  }

  public static ObjectNode write(Bundle bundle) {
    ObjectNode json = Json.object().set("content", write(bundle.content()));
    return json.put("bundle_hash", bundle.content().hash().toHex())
        .put("signer_set_id", bundle.signerSet().value())
        .put("sequence", bundle.sequence().toString())
        .set("signatures", SignJson.write(bundle.approvals()));
  }

  public static ObjectNode write(BundleContent content) {
    return Json.object()
        .put("schema_version", BundleContent.SCHEMA_VERSION)
        .put("bundle_id", content.bundleId().toHex())
        .put("produced_at_ms", content.producedAtMs().toString())
        .set("items", Json.array(content.items(), BundleJson::write));
  }

  private static ObjectNode write(BundleItem item) {
    ObjectNode json =
        Json.object()
            .put("market_id", item.market().value())
            .put("epoch_id", item.epoch().toString())
            .put("window_start_ms", item.windowStartMs().toString())
            .put("window_end_ms", item.windowEndMs().toString())
            .put("outcome_id", item.outcomeId())
            .put("p", item.p().toDecimal())
            .put("ci_low", item.ciLow().toDecimal())
            .put("ci_high", item.ciHigh().toDecimal())
            .put("risk_score", item.riskScore())
            .put("quality_flags", item.qualityFlags())
            .put("model_id", item.modelId())
            .put("model_version", item.modelVersion());
    json.set("explanations", Json.array(item.explanations(), BundleJson::write));
    if (item.featuresHash() != null) {
      json.put("features_hash", item.featuresHash().toHex());
    }
    return json;
  }

  private static ObjectNode write(Explanation explanation) {
    return Json.object()
        .put("kind", explanation.kind().name().toLowerCase(Locale.ROOT))
        .put("text", explanation.text());
  }

  public static Bundle readBundle(Value json) {
    if (json.get("items").isPresent()) {
      throw json.refuse("this is unsigned content; publish or sign it to get a signed update");
    }
    json.allowing("content", "bundle_hash", "signer_set_id", "sequence", "signatures");
    BundleContent content = readAsGiven(json.get("content"), NO_CALENDAR);
    content.requireHash(json.get("bundle_hash").bytes32());
    return new Bundle(
        content,
        SignJson.setId(json.get("signer_set_id")),
        SignJson.sequence(json.get("sequence")),
        SignJson.readApprovals(json.get("signatures")));
  }

  /** Content that is yet to be signed, whose times must be in the right unit. */
  public static BundleContent readContent(Value json, Function<MarketId, Calendar> calendars) {
    json.optional("produced_at_ms", UnixTimes::milliseconds);
    for (Value item : json.optional("items", list -> list.list(each -> each)).orElse(List.of())) {
      item.optional("window_start_ms", UnixTimes::milliseconds);
      item.optional("window_end_ms", UnixTimes::milliseconds);
    }
    return readAsGiven(json, calendars);
  }

  private static BundleContent readAsGiven(Value json, Function<MarketId, Calendar> calendars) {
    json.allowing("schema_version", "bundle_id", "produced_at_ms", "items");
    if (json.optional("schema_version", Value::integer).orElse(1) != BundleContent.SCHEMA_VERSION) {
      throw json.get("schema_version").refuse("only version 1 is supported");
    }
    Optional<Long> producedAt = json.optional("produced_at_ms", v -> v.u64().bits());
    List<BundleItem> items =
        json.get("items").list(item -> item.check(() -> readItem(item, producedAt, calendars)));
    // The default is not the present time, so that reading a file twice gives one hash.
    U64 producedAtMs =
        producedAt
            .map(U64::fromBits)
            .orElse(
                items.stream().map(BundleItem::windowStartMs).min(U64::compareTo).orElse(U64.ZERO));
    return json.optional("bundle_id", Value::bytes32)
        .map(id -> new BundleContent(id, producedAtMs, items))
        .orElseGet(() -> BundleContent.of(producedAtMs, items));
  }

  private static BundleItem readItem(
      Value json, Optional<Long> producedAtMs, Function<MarketId, Calendar> calendars) {
    json.allowing(
        "market_id",
        "epoch_id",
        "window_start_ms",
        "window_end_ms",
        "outcome_id",
        "p",
        "ci_low",
        "ci_high",
        "risk_score",
        "quality_flags",
        "model_id",
        "model_version",
        "explanations",
        "features_hash");
    MarketId market = SignJson.marketId(json.get("market_id"));
    Supplier<Market> epochs = () -> calendars.apply(market).market();
    U64 epoch =
        json.optional("epoch_id", Value::u64)
            .orElseGet(
                () ->
                    epochs
                        .get()
                        .epochAt(producedAtMs.orElseGet(() -> calendars.apply(market).nowMs())));
    Probability p = readProbability(json.get("p"));
    return new BundleItem(
        market,
        epoch,
        json.optional("window_start_ms", Value::u64)
            .orElseGet(() -> U64.of(epochs.get().windowStartMs(epoch))),
        json.optional("window_end_ms", Value::u64)
            .orElseGet(() -> U64.of(epochs.get().windowEndMs(epoch))),
        json.get("outcome_id").text(),
        p,
        json.optional("ci_low", BundleJson::readProbability).orElse(p),
        json.optional("ci_high", BundleJson::readProbability).orElse(p),
        json.optional("risk_score", Value::integer).orElse(0),
        json.optional("quality_flags", Value::wholeNumber).orElse(0L),
        json.optional("model_id", Value::text).orElse(""),
        json.optional("model_version", Value::text).orElse(""),
        json.optional("explanations", list -> list.list(BundleJson::readExplanation))
            .orElse(List.of()),
        json.optional("features_hash", Value::bytes32).orElse(null));
  }

  private static Probability readProbability(Value json) {
    return json.check(() -> Probability.of(json.decimal()));
  }

  private static Explanation readExplanation(Value json) {
    json.allowing("kind", "text");
    return json.check(
        () ->
            new Explanation(
                json.get("kind").choice(Explanation.Kind.class), json.get("text").text()));
  }
}
