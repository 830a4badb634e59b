package dev.quorate.client.account.internal;

import dev.quorate.core.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Collects what is wrong with a payout's rows, so that all can be mended at once. A message is
 * short, so each row also travels as a fact of the refusal, such as {@code row_7}.
 */
public final class BadRows {
  private static final String COUNT = "bad_rows";
  private static final String ROW = "row_";
  private static final int MOST_IN_MESSAGE = 3;
  private static final int MOST_IN_FACTS = 1000;

  private final SortedMap<Integer, Refusal> byLine = new TreeMap<>();

  /** The same refusal, with a line in its message for each row among its facts. */
  public static Refusal spelledOut(Refusal refusal) {
    SortedMap<Integer, String> rows = new TreeMap<>();
    refusal
        .facts()
        .forEach(
            (name, why) -> {
              if (name.matches(ROW + "[0-9]{1,9}")) {
                rows.put(Integer.valueOf(name.substring(ROW.length())), why);
              }
            });
    if (rows.size() < 2) {
      return refusal;
    }
    StringBuilder message =
        new StringBuilder(refusal.facts().getOrDefault(COUNT, "some") + " rows cannot be paid:");
    rows.forEach((line, why) -> message.append('\n').append(inWords(line, why)));
    return withFacts(new Refusal(refusal.code(), message.toString()), refusal);
  }

  /** Leaves out, and keeps the refusal of, each row for which the step is refused. */
  public <T, R> List<R> map(List<T> rows, Function<T, Integer> lineOf, Function<T, R> step) {
    List<R> results = new ArrayList<>();
    for (T row : rows) {
      try {
        results.add(step.apply(row));
      } catch (Refusal refusal) {
        // A single payment has no line, and an outage is no row's fault.
        if (lineOf.apply(row) == 0 || refusal.code().isTransient()) {
          throw refusal;
        }
        add(lineOf.apply(row), refusal);
      }
    }
    return results;
  }

  /** The refusal may name the row already. */
  void add(int line, Refusal refusal) {
    byLine.put(line, refusal);
  }

  boolean isEmpty() {
    return byLine.isEmpty();
  }

  /** The fact {@code row} is the first bad one. The rows' own facts are kept. */
  public void requireNone() {
    if (byLine.isEmpty()) {
      return;
    }
    String first =
        byLine.entrySet().stream()
            .limit(MOST_IN_MESSAGE)
            .map(row -> inWords(row.getKey(), reasonOf(row)))
            .collect(Collectors.joining(". "));
    int more = byLine.size() - MOST_IN_MESSAGE;
    Refusal all =
        Refusal.invalid(more > 0 ? first + ". And " + more + " more" : first)
            .with(COUNT, byLine.size());
    for (Map.Entry<Integer, Refusal> row :
        byLine.entrySet().stream().limit(MOST_IN_FACTS).toList()) {
      all = all.with(ROW + row.getKey(), reasonOf(row));
      all = withFacts(all, row.getValue());
    }
    throw all.with("row", byLine.firstKey());
  }

  private static Refusal withFacts(Refusal refusal, Refusal source) {
    Refusal more = refusal;
    for (Map.Entry<String, String> fact : source.facts().entrySet()) {
      more = more.with(fact.getKey(), fact.getValue());
    }
    return more;
  }

  private static String reasonOf(Map.Entry<Integer, Refusal> row) {
    String message = row.getValue().getMessage();
    String place = inWords(row.getKey(), "");
    return message.startsWith(place) ? message.substring(place.length()) : message;
  }

  private static String inWords(int line, String why) {
    return "row " + line + ": " + why;
  }
}
