package dev.quorate.core.oracle;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The forecast for one outcome of one market in one epoch. */
public record BundleItem(
    MarketId market,
    U64 epoch,
    U64 windowStartMs,
    U64 windowEndMs,
    String outcomeId,
    Probability p,
    Probability ciLow,
    Probability ciHigh,
    int riskScore,
    long qualityFlags,
    String modelId,
    String modelVersion,
    List<Explanation> explanations,
    @Nullable Bytes32 featuresHash) {

  private static final Pattern OUTCOME = Pattern.compile("[ -~&&[^a-z]]{1,64}");

  public BundleItem {
    if (!OUTCOME.matcher(outcomeId).matches() || !outcomeId.equals(outcomeId.strip())) {
      throw Refusal.invalid(
          "outcome_id is 1 to 64 printable ASCII characters, with no lower case and no space at"
              + " either end");
    }
    if (windowStartMs.isAbove(windowEndMs)) {
      throw Refusal.invalid("window_start_ms is after window_end_ms");
    }
    if (ciLow.billionths() > p.billionths() || p.billionths() > ciHigh.billionths()) {
      throw Refusal.invalid("p must lie between ci_low and ci_high");
    }
    Checks.inRange("risk_score", riskScore, 0, 10_000);
    Checks.inRange("quality_flags", qualityFlags, 0, Checks.MAX_U32);
    Checks.inRange("the number of explanations", explanations.size(), 0, 0xFFFF);
    BundleCodec.requireEncodable("model_id", modelId);
    BundleCodec.requireEncodable("model_version", modelVersion);
    explanations = List.copyOf(explanations);
  }
}
