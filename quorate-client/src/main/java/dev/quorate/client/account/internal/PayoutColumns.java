package dev.quorate.client.account.internal;

import dev.quorate.core.internal.Printable;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which column of a payout file holds what. One that is absent is -1.
 *
 * @param unit what the amount's heading names, as "Amount (USDC)" does, or empty
 */
record PayoutColumns(int payee, int amount, int asset, int memo, String unit) {
  static final String ADD_A_HEADER =
      "put a header above the payments, such as payee,amount,asset,memo";

  private static final int ABSENT = -1;
  private static final int MAX_HEADING = 100;

  private static final String PARTY =
      "payee|recipient|receiver|to|pay ?to|destination|beneficiary|empfanger|beneficiaire"
          + "|destinataire|destinatario|beneficiario|ontvanger";
  private static final String PLACE =
      "address|addr|wallet|wallet ?(address|adresse)|account|pubkey|public ?key|adresse|adres"
          + "|direccion|endereco|indirizzo";
  private static final Pattern PAYEE =
      Pattern.compile("(%1$s) ?(%2$s|name)?|((solana|sol) ?)?(%2$s)".formatted(PARTY, PLACE));
  private static final Pattern NAME = Pattern.compile("(full )?name|nom|nombre|nome|naam");

  private static final String SUM = "amount|betrag|montant|importe|monto|importo|bedrag";
  private static final Pattern PLAIN_AMOUNT = Pattern.compile(SUM);
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?:(?:token|payout|payment) ?)?(?:%s|value|valor|quantity|qty|cantidad|menge|sum|summe|total|payout)(?: due| to pay| to send)?"
              .formatted(SUM));
  private static final Pattern AMOUNT_IN_UNIT =
      Pattern.compile(
          "(?i)(?:%1$s|value)[ _(\\[]+(?:in )?([^\\s()\\[\\]]+)[)\\]]?|(\\p{Alnum}+)[ _](?:%1$s)"
              .formatted(SUM));

  private static final Pattern ASSET =
      Pattern.compile(
          "((payout|payment|pay|spl)"
              + " )?(asset|token|mint|currency|ccy|coin|crypto(currency)?|denomination|symbol|ticker|unit|wahrung|devise|moneda|moeda|valuta)("
              + " ?(address|mint|symbol|name|code))?( address)?");
  private static final Pattern MEMO = Pattern.compile("memo");
  private static final Pattern NOTE =
      Pattern.compile("notes?|reference|description|comments?|message|verwendungszweck");

  static boolean isHeader(CsvRow row) {
    return !row.hasAddress()
        && !row.hasNumber()
        && !(named(row, PAYEE).isEmpty() && named(row, NAME).isEmpty())
        && !amounts(row).isEmpty();
  }

  static PayoutColumns fromHeader(CsvRow header, List<CsvRow> below) {
    IntPredicate hasAddresses =
        column -> below.stream().anyMatch(row -> CsvRow.holdsAddress(row.cell(column)));
    List<Integer> payees = named(header, PAYEE);
    List<Integer> names = named(header, NAME);
    List<Integer> assets = named(header, ASSET);
    int amount = only(header, "the amount", amounts(header));
    if (assets.isEmpty() && unitIn(header.cell(amount)).isEmpty()) {
      // Beside "Amount (SOL)", an amount of no stated asset may well be in dollars.
      only(header, "the amount", where(header, at -> at == amount || countsAnAsset(header, at)));
    }
    return new PayoutColumns(
        only(
            header,
            "the payee",
            firstOf(List.of(keep(payees, hasAddresses), keep(names, hasAddresses), payees, names))),
        amount,
        only(header, "the asset", firstOf(List.of(keep(assets, hasAddresses), assets))),
        firstOf(List.of(named(header, MEMO), named(header, NOTE), List.of(ABSENT))).get(0),
        unitIn(header.cell(amount)).orElse(""));
  }

  /** Payee and amount in either order, then asset and memo. Anything else needs a header. */
  static PayoutColumns fromFirstPayment(CsvRow row, List<CsvRow> all) {
    int start =
        all.stream()
            .map(each -> each.cells().indexOf(each.filled().get(0)))
            .min(Comparator.naturalOrder())
            .orElse(0);
    boolean amountFirst = CsvRow.isNumber(row.cell(start));
    if (amountFirst == CsvRow.isNumber(row.cell(start + 1))) {
      throw row.refuse("cannot tell the payee from the amount; " + ADD_A_HEADER);
    }
    return new PayoutColumns(
        amountFirst ? start + 1 : start, amountFirst ? start : start + 1, start + 2, start + 3, "");
  }

  /** In lower case, without accents or punctuation. */
  static String words(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKD)
        .replaceAll("\\p{M}", "")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]+", " ")
        .strip();
  }

  /** "Amount" itself wins over "Total" and "Amount (USD)", which may be worked out from it. */
  private static List<Integer> amounts(CsvRow header) {
    return firstOf(
        List.of(
            where(
                header,
                column ->
                    PLAIN_AMOUNT.matcher(words(header.cell(column))).matches()
                        && unitIn(header.cell(column)).isEmpty()),
            where(
                header,
                column ->
                    AMOUNT.matcher(words(header.cell(column))).matches()
                        || unitIn(header.cell(column)).isPresent())));
  }

  private static boolean countsAnAsset(CsvRow header, int column) {
    String heading = header.cell(column);
    return CsvRow.namesAnAsset(unitIn(heading).orElse(heading));
  }

  private static Optional<String> unitIn(String heading) {
    Matcher unit = AMOUNT_IN_UNIT.matcher(heading.replaceAll("\\h", " "));
    if (heading.length() > MAX_HEADING || !unit.matches()) {
      return Optional.empty();
    }
    String named = unit.group(1) == null ? unit.group(2) : unit.group(1);
    // In "Amount due" the second word is no unit, but in "Amount ($)" the sign is.
    boolean partOfTheName = !words(named).isEmpty() && AMOUNT.matcher(words(heading)).matches();
    return partOfTheName ? Optional.empty() : Optional.of(named);
  }

  private static List<Integer> named(CsvRow header, Pattern names) {
    return where(header, column -> names.matcher(words(header.cell(column))).matches());
  }

  private static List<Integer> where(CsvRow header, IntPredicate test) {
    return IntStream.range(0, header.cells().size()).filter(test).boxed().toList();
  }

  private static List<Integer> keep(List<Integer> columns, IntPredicate test) {
    return columns.stream().filter(test::test).toList();
  }

  private static List<Integer> firstOf(List<List<Integer>> choices) {
    return choices.stream().filter(each -> !each.isEmpty()).findFirst().orElse(List.of());
  }

  private static int only(CsvRow header, String what, List<Integer> columns) {
    if (columns.size() > 1) {
      throw header.refuse(
          "both %s and %s could be %s; rename or remove one"
              .formatted(
                  Printable.quoted(header.cell(columns.get(0))),
                  Printable.quoted(header.cell(columns.get(1))),
                  what));
    }
    return columns.isEmpty() ? ABSENT : columns.get(0);
  }
}
