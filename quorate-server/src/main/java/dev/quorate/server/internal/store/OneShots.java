package dev.quorate.server.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;

/**
 * Ids that expire and can be used only so often. They live in the store, so any instance can take
 * one.
 */
public record OneShots(Sql sql, long nowMs) {
  private static final SecureRandom RANDOM = new SecureRandom();
  // How many expired ids each new one clears away.
  private static final int SWEEP = 64;

  /** What an id stands for. */
  public record Entry(String owner, Value record, long expiresAtMs, int usesLeft) {}

  /** Returns the new id. An id of one kind is never found under another. */
  public String issue(String kind, String owner, JsonNode record, long expiresAtMs, int uses) {
    String id = Base64Url.randomId(RANDOM);
    put(kind, id, owner, record, expiresAtMs, uses);
    return id;
  }

  public void put(
      String kind, String id, String owner, JsonNode record, long expiresAtMs, int uses) {
    for (Row row : Tables.ONE_SHOT.search(sql, "WHERE expires_at_ms <= ? LIMIT " + SWEEP, nowMs)) {
      if (!isLive(row)) {
        Tables.ONE_SHOT.deleteRow(sql, row);
      }
    }
    if (find(kind, id).isPresent()) {
      throw new Refusal(ErrorCode.ALREADY_EXISTS, "that " + kind + " has been issued already");
    }
    Tables.ONE_SHOT.put(sql, hash(kind, id), owner, expiresAtMs, uses, Json.compact(record));
  }

  /** Finds an id that has not expired, even one with no use left. */
  public Optional<Entry> find(String kind, String id) {
    return Tables.ONE_SHOT.find(sql, hash(kind, id)).filter(this::isLive).map(OneShots::read);
  }

  /** An owner's entries, of any kind, that can still be taken. */
  public List<Entry> unspentOf(String owner) {
    return Tables.ONE_SHOT.by(sql, "owner", owner).stream()
        .filter(this::isLive)
        .map(OneShots::read)
        .filter(entry -> entry.usesLeft() > 0)
        .toList();
  }

  /** Owners whose names start so. It is for a listing: the database could leave some out. */
  public List<String> ownersUnder(String prefix) {
    return Tables.ONE_SHOT.search(sql, "WHERE owner LIKE ?", prefix + "%").stream()
        .map(row -> row.text("owner"))
        .filter(owner -> owner.startsWith(prefix))
        .distinct()
        .sorted()
        .toList();
  }

  /** Refuses an id that {@link #take} would refuse. */
  public Entry peek(String kind, String id) {
    return find(kind, id)
        .filter(entry -> entry.usesLeft() > 0)
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.UNAUTHORIZED, "that " + kind + " is unknown, spent or expired"));
  }

  public Entry take(String kind, String id) {
    Entry entry = peek(kind, id);
    spend(kind, id, 1);
    return entry;
  }

  /** Returns whether that many uses were left. */
  public boolean spend(String kind, String id, int uses) {
    Optional<Row> enough =
        Tables.ONE_SHOT.find(sql, hash(kind, id)).filter(row -> row.number("uses_left") >= uses);
    enough.ifPresent(
        row -> Tables.ONE_SHOT.save(sql, row.with("uses_left", row.number("uses_left") - uses)));
    return enough.isPresent();
  }

  public void drop(String kind, String id) {
    Tables.ONE_SHOT.delete(sql, hash(kind, id));
  }

  public int dropAllOf(String owner) {
    List<Row> rows = Tables.ONE_SHOT.by(sql, "owner", owner);
    rows.forEach(row -> Tables.ONE_SHOT.deleteRow(sql, row));
    return rows.size();
  }

  private boolean isLive(Row row) {
    return row.number("expires_at_ms") > nowMs;
  }

  private static Entry read(Row row) {
    return new Entry(
        row.text("owner"),
        Value.of(Json.parse(row.text("record"))),
        row.number("expires_at_ms"),
        (int) row.number("uses_left"));
  }

  private static Bytes32 hash(String kind, String id) {
    return new ByteWriter().fields(kind, id).sha256();
  }
}
