package dev.quorate.server.internal.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.internal.Json;
import dev.quorate.client.internal.Value;
import dev.quorate.core.internal.Checks;
import dev.quorate.server.internal.store.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** One page of a search. Paging is by position, so rows added meanwhile shift nothing. */
public final class AuditSearch {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;

  private final StringJoiner conditions =
      new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
  private final List<Object> values = new ArrayList<>();
  private final Order order;
  private final int limit;

  private enum Order {
    ASC,
    DESC
  }

  public AuditSearch(Value query) {
    List<String> known = new ArrayList<>(List.of("from_ms", "to_ms", "order", "cursor", "limit"));
    AuditField.searchable().forEach(field -> known.add(field.column()));
    query.allowing(known.toArray(String[]::new));
    order = query.optional("order", value -> value.choice(Order.class)).orElse(Order.DESC);
    limit = query.optional("limit", Value::integer).orElse(DEFAULT_LIMIT);
    Checks.inRange("limit", limit, 1, MAX_LIMIT);

    for (AuditField field : AuditField.searchable()) {
      where(field.column() + " = ?", query.optional(field.column(), field::canonical));
    }
    where("time_ms >= ?", query.optional("from_ms", Value::wholeNumber));
    where("time_ms < ?", query.optional("to_ms", Value::wholeNumber));
    where(
        order == Order.ASC ? "position > ?" : "position < ?",
        query.optional("cursor", Value::wholeNumber));
  }

  /** The rows, and {@code next_cursor} when there are more. */
  public ObjectNode run(Sql sql) {
    String query =
        AuditLog.SELECT + conditions + " ORDER BY position " + order + " LIMIT " + (limit + 1);
    List<AuditRow> rows = sql.list(query, AuditLog::read, values.toArray());
    List<AuditRow> page = rows.subList(0, Math.min(limit, rows.size()));
    ObjectNode reply = Json.object().set("rows", Json.array(page, AuditRow::toJson));
    if (rows.size() > limit) {
      reply.put("next_cursor", Long.toString(page.get(limit - 1).position()));
    }
    return reply;
  }

  private void where(String condition, Optional<?> value) {
    if (value.isPresent()) {
      conditions.add(condition);
      values.add(value.get());
    }
  }
}
