package dev.quorate.server.internal.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.internal.Checks;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.UnixTimes;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.store.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One page of a search. Paging is by position, so rows added meanwhile shift nothing. */
public final class AuditSearch {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;
  private static final int NEARBY_PAGES = 20;

  // Well within what a client takes in one reply, at three bytes each.
  private static final int MAX_PAGE_DETAIL_CHARS = 2 << 20;

  /** A value of any of these has a handful of rows. */
  private static final List<Index> SHARP =
      List.of(
          new Index(AuditField.REQUEST_ID, "audit_by_request"),
          new Index(AuditField.BUNDLE_HASH, "audit_by_bundle"),
          new Index(AuditField.SEQUENCE, "audit_by_sequence"));

  /** From the fewest rows a value to the most, as a log usually is. */
  private static final List<Index> BROAD =
      List.of(
          new Index(AuditField.EPOCH_ID, "audit_by_epoch"),
          new Index(AuditField.CODE, "audit_by_code"),
          new Index(AuditField.MARKET_ID, "audit_by_market"),
          new Index(AuditField.SIGNER_KEY, "audit_by_key"),
          new Index(AuditField.CALLER, "audit_by_caller"),
          new Index(AuditField.ACTION, "audit_by_action"),
          new Index(AuditField.SIGNER_SET_ID, "audit_by_set"),
          new Index(AuditField.RESULT, "audit_by_result"));

  /** How many of an index's entries are counted, to find the one that narrows a search most. */
  private static final int PROBE = 10_000;

  private final Map<AuditField, String> wanted = new EnumMap<>(AuditField.class);
  private final Span times;
  private final Span positions;
  private final Order order;
  private final int limit;

  private enum Order {
    ASC,
    DESC
  }

  private record Index(AuditField field, String name) {}

  /** Both ends count. */
  private record Span(long first, long last) {
    static final Span ALL = new Span(Long.MIN_VALUE, Long.MAX_VALUE);

    Span within(Span other) {
      return new Span(Math.max(first, other.first), Math.min(last, other.last));
    }
  }

  private final class Page {
    private final List<AuditRow> rows = new ArrayList<>();
    private int detailChars;
    private boolean hasMore;

    /** Whether there was room. */
    boolean offer(AuditRow row) {
      hasMore = rows.size() == limit || detailChars > MAX_PAGE_DETAIL_CHARS;
      if (!hasMore) {
        rows.add(row);
        detailChars += row.fields().getOrDefault(AuditField.DETAIL, "").length();
      }
      return !hasMore;
    }
  }

  public AuditSearch(Value query) {
    List<String> known =
        new ArrayList<>(List.of("scope", "from_ms", "to_ms", "order", "cursor", "limit"));
    AuditField.searchable().forEach(field -> known.add(field.column()));
    query.allowing(known.toArray(String[]::new));
    order = query.optional("order", value -> value.choice(Order.class)).orElse(Order.DESC);
    limit = query.optional("limit", Value::integer).orElse(DEFAULT_LIMIT);
    Checks.inRange("limit", limit, 1, MAX_LIMIT);
    for (AuditField field : AuditField.searchable()) {
      query.optional(field.column(), field::canonical).ifPresent(value -> wanted.put(field, value));
    }
    scopeOf(query).ifPresent(scope -> wanted.put(AuditField.MARKET_ID, scope));
    times =
        new Span(
            query.optional("from_ms", UnixTimes::boundInMilliseconds).orElse(Long.MIN_VALUE),
            query
                .optional("to_ms", value -> UnixTimes.boundInMilliseconds(value) - 1)
                .orElse(Long.MAX_VALUE));
    positions =
        query
            .optional("cursor", Value::wholeNumber)
            .map(
                cursor ->
                    order == Order.ASC
                        ? new Span(Math.min(cursor, Long.MAX_VALUE - 1) + 1, Long.MAX_VALUE)
                        : new Span(Long.MIN_VALUE, cursor - 1))
            .orElse(Span.ALL);
  }

  /** The one scope that a search is confined to. Its older name is {@code market_id}. */
  public static Optional<String> scopeOf(Value query) {
    Optional<String> scope = query.optional("scope", AuditField.MARKET_ID::canonical);
    Optional<String> older =
        query.optional(AuditField.MARKET_ID.column(), AuditField.MARKET_ID::canonical);
    if (scope.isPresent() && older.isPresent()) {
      throw query.refuse("give scope or market_id, not both");
    }
    return scope.or(() -> older);
  }

  /** The rows, and {@code next_cursor} when there are more. */
  public ObjectNode run(Sql sql) {
    Page page = find(sql);
    ObjectNode reply = Json.object().set("rows", Json.array(page.rows, AuditRow::toJson));
    if (page.hasMore) {
      reply.put("next_cursor", Long.toString(page.rows.get(page.rows.size() - 1).position()));
    }
    return reply;
  }

  private Page find(Sql sql) {
    if (times.equals(Span.ALL) || SHARP.stream().anyMatch(this::isAsked)) {
      return read(sql, positions);
    }
    // Finding the edges of a time costs as much as it has rows, so try the nearest rows first.
    Span rest = positions.within(new Span(1, AuditLog.lastRow(sql).position()));
    long reach = (long) NEARBY_PAGES * limit;
    Page nearby =
        read(
            sql,
            rest.within(
                order == Order.ASC
                    ? new Span(rest.first, Math.min(rest.first, rest.last) + reach)
                    : new Span(rest.last - reach, rest.last)));
    return nearby.hasMore ? nearby : read(sql, positions.within(positionsOfTimes(sql)));
  }

  private Page read(Sql sql, Span span) {
    String table =
        SHARP.stream()
            .filter(this::isAsked)
            .findFirst()
            .or(() -> narrowest(sql, span))
            .map(index -> through(sql, index))
            .orElse("audit_log");
    StringBuilder query =
        new StringBuilder(AuditLog.SELECT_FROM + table + " WHERE position BETWEEN ? AND ?");
    List<Object> values = new ArrayList<>(List.of(span.first, span.last));
    if (!times.equals(Span.ALL)) {
      // Not a plain comparison, or the time's index might be used, and the rows then sorted.
      query.append(" AND CASE WHEN time_ms BETWEEN ? AND ? THEN TRUE ELSE FALSE END");
      values.addAll(List.of(times.first, times.last));
    }
    wanted.forEach(
        (field, value) -> {
          query.append(" AND ").append(field.column()).append(" = ?");
          values.add(value);
        });
    query.append(" ORDER BY position ").append(order).append(" LIMIT ").append(limit + 1);

    Page page = new Page();
    sql.scan(query.toString(), row -> page.offer(AuditLog.read(row)), values.toArray());
    return page;
  }

  /** Clocks step back, so the earliest row in time need not be the first in the log. */
  private Span positionsOfTimes(Sql sql) {

    return sql.list(
            "SELECT coalesce(min(position + 0), 1) AS low, coalesce(max(position + 0), 0) AS high"
                + " FROM "
                + sql.throughIndex("audit_log", "audit_by_time")
                + " WHERE time_ms BETWEEN ? AND ?",
            row -> new Span(row.number("low"), row.number("high")),
            times.first,
            times.last)
        .get(0);
  }

  private Optional<Index> narrowest(Sql sql, Span span) {
    List<Index> asked = BROAD.stream().filter(this::isAsked).toList();
    if (asked.size() < 2) {
      return asked.stream().findFirst();
    }
    List<Long> counts = asked.stream().map(index -> probe(sql, index, span)).toList();
    return Optional.of(asked.get(counts.indexOf(Collections.min(counts))));
  }

  private long probe(Sql sql, Index index, Span span) {
    return sql.list(
            "SELECT count(*) AS found FROM (SELECT 1 FROM %s WHERE %s = ? AND position BETWEEN ? AND ? LIMIT ?) probe"
                .formatted(through(sql, index), index.field.column()),
            row -> row.number("found"),
            wanted.get(index.field),
            span.first,
            span.last,
            PROBE)
        .get(0);
  }

  private boolean isAsked(Index index) {
    return wanted.containsKey(index.field);
  }

  private static String through(Sql sql, Index index) {
    return sql.throughIndex("audit_log", index.name);
  }
}
