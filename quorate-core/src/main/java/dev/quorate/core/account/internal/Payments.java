package dev.quorate.core.account.internal;

import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Payload;
import java.util.List;

/** A payload's payments, for tables and exports. They come from the same reading as its words. */
public final class Payments {
  private Payments() {}

  /** In order. The payload may do more: see {@link #onlyPays}. */
  public static List<Payment> of(Payload payload, AccountState state) {
    return Reading.allOf(payload, Names.of(state)).stream()
        .flatMap(reading -> reading.payments().stream())
        .toList();
  }

  /**
   * Whether it does nothing but pay from the vault's own accounts, with memos, a compute budget and
   * the token accounts that it pays, and takes no address from a lookup table.
   */
  public static boolean onlyPays(Payload payload, AccountState state) {
    List<Reading> readings = Reading.allOf(payload, Names.of(state));
    return !readings.isEmpty() && readings.stream().allMatch(Reading::onlyPays);
  }
}
