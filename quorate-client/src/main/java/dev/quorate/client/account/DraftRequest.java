package dev.quorate.client.account;

import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.client.account.internal.solana.DraftJson;
import dev.quorate.client.account.internal.solana.DraftSpec;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import java.util.Optional;

/** What {@link AccountClient#draft} is to make a payload of. Immutable. */
public final class DraftRequest {
  private final DraftSpec spec;

  private DraftRequest(DraftSpec.Source source, long policyId, boolean allowsProgramAddress) {
    this.spec = new DraftSpec(source, policyId, allowsProgramAddress);
  }

  /**
   * One payment.
   *
   * @param amount as a person writes it, such as "12.5"
   * @param asset "SOL", a mint, or a symbol that is built in or in the address book
   * @param to a wallet, or a payee's name in the address book
   */
  public static DraftRequest payment(String amount, String asset, String to) {
    return of(new DraftSpec.Single(amount, asset, to, Optional.empty(), DecimalMark.AUTO));
  }

  /** A payment for each row of a CSV file (docs/reference/formats.md). */
  public static DraftRequest payout(byte[] file) {
    return of(new DraftSpec.Payout(Blob.fromBytes(file), Optional.empty(), DecimalMark.AUTO));
  }

  /** A Solana transaction or message that was built elsewhere, in Base64 or Base58. */
  public static DraftRequest imported(String text) {
    return of(new DraftSpec.Import(text));
  }

  /** For one payment. Anyone can read it on the chain. */
  public DraftRequest withMemo(String memo) {
    if (spec.source() instanceof DraftSpec.Single one) {
      return with(
          new DraftSpec.Single(one.amount(), one.asset(), one.to(), Optional.of(memo), one.mark()));
    }
    throw Refusal.invalid("only a single payment takes a memo; a payout file has a column for it");
  }

  /** For the rows of a payout that name no asset. */
  public DraftRequest withAsset(String asset) {
    if (spec.source() instanceof DraftSpec.Payout payout) {
      return with(new DraftSpec.Payout(payout.file(), Optional.of(asset), payout.mark()));
    }
    throw Refusal.invalid("only a payout takes an asset for its rows");
  }

  /** '.' or ',', which settles an amount such as 1,250. */
  public DraftRequest withDecimalMark(char decimalMark) {
    DecimalMark mark = DraftJson.markOf(String.valueOf(decimalMark));
    if (spec.source() instanceof DraftSpec.Single one) {
      return with(new DraftSpec.Single(one.amount(), one.asset(), one.to(), one.memo(), mark));
    }
    if (spec.source() instanceof DraftSpec.Payout payout) {
      return with(new DraftSpec.Payout(payout.file(), payout.asset(), mark));
    }
    throw Refusal.invalid("an import has no decimal mark");
  }

  /** To be proposed under this policy. 0 is the account's settings. */
  public DraftRequest underPolicy(long policyId) {
    return new DraftRequest(spec.source(), policyId, spec.allowsProgramAddress());
  }

  /** Lets a payee be an address that a program controls, such as another multisig's vault. */
  public DraftRequest allowingProgramAddress() {
    return new DraftRequest(spec.source(), spec.policyId(), true);
  }

  DraftSpec spec() {
    return spec;
  }

  private static DraftRequest of(DraftSpec.Source source) {
    return new DraftRequest(source, 0, false);
  }

  private DraftRequest with(DraftSpec.Source source) {
    return new DraftRequest(source, spec.policyId(), spec.allowsProgramAddress());
  }
}
