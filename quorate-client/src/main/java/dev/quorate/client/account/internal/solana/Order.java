package dev.quorate.client.account.internal.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.client.account.internal.Amounts;
import dev.quorate.client.account.internal.BadRows;
import dev.quorate.client.account.internal.PayoutCsv;
import dev.quorate.client.account.internal.PayoutRow;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.solana.SolanaAddress;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One payment that was asked for, with its names looked up.
 *
 * @param line in the payout file, or 0 for a single payment
 * @param mint null for SOL
 * @param amount in whole SOL or tokens
 */
record Order(
    int line,
    SolanaAddress wallet,
    @Nullable SolanaAddress mint,
    BigDecimal amount,
    Optional<String> memo) {
  /** What a payment says to a token account that takes none without a memo. */
  static final String STAND_IN_MEMO = "payment";

  // A hundred transactions of twenty SOL transfers.
  private static final int MAX_ROWS = 2000;
  private static final int MAX_MEMO_BYTES = 256;

  /** Those of a payment or a payout. A row that cannot be read goes to {@code badRows}. */
  static List<Order> allOf(DraftSpec.Source source, AddressBook book, BadRows badRows) {
    if (source instanceof DraftSpec.Single one) {
      BigDecimal amount = Amounts.typed(one.amount(), one.mark());
      return List.of(
          of(new PayoutRow(0, one.to(), amount, Optional.empty(), one.memo()), one.asset(), book));
    }
    DraftSpec.Payout payout = (DraftSpec.Payout) source;
    List<PayoutRow> rows = PayoutCsv.read(payout.file().toBytes(), payout.mark(), book, badRows);
    if (rows.size() > MAX_ROWS) {
      throw new Refusal(
          ErrorCode.TOO_LARGE, "a payout has at most " + MAX_ROWS + " rows; split the file");
    }
    if (payout.asset().isEmpty() && rows.stream().allMatch(row -> row.asset().isEmpty())) {
      badRows.requireNone();
      throw Refusal.invalid("the file names no asset; give one, or add a column for it");
    }
    // A wrong one is no row's fault.
    payout.asset().ifPresent(new Assets(book)::mintOf);
    return badRows.map(rows, PayoutRow::line, row -> of(row, assetOf(row, payout), book));
  }

  /** Exactly, or not at all. */
  U64 baseUnits(int decimals) {
    if (amount.stripTrailingZeros().scale() > decimals) {
      throw Refusal.invalid(
          "the amount %s has more than the asset's %d decimal places, and is never rounded"
              .formatted(amount.toPlainString(), decimals));
    }
    BigInteger units = amount.movePointRight(decimals).toBigIntegerExact();
    if (units.bitLength() > Long.SIZE) {
      throw Refusal.invalid(
          "the amount " + amount.toPlainString() + " is more than a transfer can hold");
    }
    return U64.fromBits(units.longValue());
  }

  private static String assetOf(PayoutRow row, DraftSpec.Payout payout) {
    return row.asset()
        .or(payout::asset)
        .orElseThrow(() -> Refusal.invalid("it names no asset, though other rows do"));
  }

  private static Order of(PayoutRow row, String asset, AddressBook book) {
    Optional<String> memo = row.memo().filter(text -> !text.isEmpty());
    if (memo.filter(text -> text.getBytes(UTF_8).length > MAX_MEMO_BYTES).isPresent()) {
      throw Refusal.invalid("a memo is limited to " + MAX_MEMO_BYTES + " bytes");
    }
    return new Order(
        row.line(),
        Payees.walletOf(row.payee(), book),
        new Assets(book).mintOf(asset),
        row.amount(),
        memo);
  }
}
