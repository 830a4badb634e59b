package dev.quorate.server.internal.audit;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Sql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The audit tables. */
public final class AuditLog {
  private static final String COLUMNS =
      Arrays.stream(AuditField.values()).map(AuditField::column).collect(Collectors.joining(", "));
  private static final String INSERT =
      "INSERT INTO audit_log (position, hash, %s) VALUES (%s)"
          .formatted(COLUMNS, Sql.placeholders(2 + AuditField.values().length));

  static final String SELECT = "SELECT position, hash, " + COLUMNS + " FROM audit_log";

  private AuditLog() {}

  /** The last row. It is kept apart from the log, so that a cut tail is not grown over unseen. */
  public record Head(long position, String hash) {
    public static final Head EMPTY = new Head(0, Bytes32.ZERO.toHex());
  }

  public static Head head(Sql sql) {
    return sql.first(
            "SELECT position, hash FROM chain_head",
            row -> new Head(row.number("position"), row.text("hash")))
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.AUDIT_BROKEN, "the record of the audit log's last row is gone"));
  }

  static void append(Sql sql, long nowMs, List<Map<AuditField, String>> rows) {
    Head head = head(sql);
    for (Map<AuditField, String> row : rows) {
      Map<AuditField, String> fields = new EnumMap<>(row);
      fields.put(AuditField.TIME_MS, Long.toString(nowMs));
      long position = head.position() + 1;
      head = new Head(position, AuditRow.chain(head.hash(), position, fields));
      List<@Nullable Object> values = new ArrayList<>(List.of(position, head.hash()));
      for (AuditField field : AuditField.values()) {
        values.add(field == AuditField.TIME_MS ? (Object) nowMs : fields.get(field));
      }
      sql.update(INSERT, values.toArray());
    }
    sql.update("UPDATE chain_head SET position = ?, hash = ?", head.position(), head.hash());
  }

  static AuditRow read(Row row) {
    Map<AuditField, String> fields = new EnumMap<>(AuditField.class);
    for (AuditField field : AuditField.values()) {
      String value = row.textOrNull(field.column());
      if (value != null) {
        fields.put(field, value);
      }
    }
    return new AuditRow(row.number("position"), fields, row.text("hash"));
  }
}
