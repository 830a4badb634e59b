package dev.quorate.acceptance.stored;

import java.io.IOException;
import java.util.List;

/** One part of a fixture. Its checks must go on passing on every fixture ever recorded. */
interface StoredUse {
  static List<StoredUse> all(Deployment site) {
    return List.of(
        new OracleData(site),
        new MintData(site),
        new ThresholdData(site),
        new AccountData(site),
        new PayrollData(site),
        new CallerData(site),
        // Last, because it moves the clock.
        new WebhookData(site));
  }

  /** Stores data, and returns the questions to {@link Deployment#ask} that show it. */
  List<String> write() throws IOException;

  /** Sees replays refused, finishes what was under way, and signs again. */
  void carryOn() throws IOException;
}
