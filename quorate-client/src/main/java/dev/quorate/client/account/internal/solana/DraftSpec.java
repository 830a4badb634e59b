package dev.quorate.client.account.internal.solana;

import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.core.crypto.Blob;
import java.util.Optional;

/** What a draft is asked for. Its texts are as they were typed. */
public record DraftSpec(Source source, long policyId, boolean allowsProgramAddress) {
  /** What the payload is made of. */
  public sealed interface Source {}

  /** One payment. */
  public record Single(
      String amount, String asset, String to, Optional<String> memo, DecimalMark mark)
      implements Source {}

  /** A CSV file, with the asset of the rows that name none. */
  public record Payout(Blob file, Optional<String> asset, DecimalMark mark) implements Source {}

  /** A transaction or message, in Base64 or Base58. */
  public record Import(String text) implements Source {}
}
