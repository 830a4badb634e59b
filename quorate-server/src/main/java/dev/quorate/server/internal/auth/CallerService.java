package dev.quorate.server.internal.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Printable;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.store.Memo;
import dev.quorate.server.internal.store.OneShots;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.Tables;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Callers in the store. Each has one credential: a bearer token, of which only a hash is kept, or a
 * client certificate that bears its name, or a person's passkey and wallets, which buy short-lived
 * tokens. A name is never given out twice.
 */
public final class CallerService {
  /** With a name after it, the owner of the invitation to that name. */
  public static final String INVITED = "invited:";

  private static final int TOKEN_BYTES = 32;

  // In place of a person's token hash. No token has it, and it keeps certificates out.
  private static final String PERSON = "person:";
  private static final String SESSION = "log-in";
  private static final String SESSION_PREFIX = "qrs_";
  private static final Duration SESSION_LIFE = Duration.ofHours(8);
  private static final Memo<Stored, Caller> CALLERS = new Memo<>(Stored::parse);

  private final Store store;
  private final Recorder recorder;
  private final Clock clock;

  /** A caller as the listing shows it. */
  public record Listed(Caller caller, String credential, boolean revoked) {}

  private record Stored(String name, String roles, String markets) {
    Caller parse() {
      return new Caller(
          name,
          split(roles).map(Role::valueOf).collect(Collectors.toSet()),
          split(markets).collect(Collectors.toSet()));
    }
  }

  public CallerService(Store store, Recorder recorder, Clock clock) {
    this.clock = clock;
    this.store = store;
    this.recorder = recorder;
  }

  public static String newToken() {
    try (SecretBytes secret = SecretBytes.random(TOKEN_BYTES, new SecureRandom())) {
      return "qrt_" + secret.expose(Base64.getUrlEncoder().withoutPadding()::encodeToString);
    }
  }

  /** With a null token, the caller authenticates by certificate. */
  public void add(Caller caller, @Nullable String token) {
    Attempt attempt = Attempt.local("caller.add").with(AuditField.DETAIL, caller);
    recorder.run(
        attempt,
        transaction -> insert(transaction, caller, token == null ? null : hash(token).toHex()));
  }

  public static void addPerson(Transaction transaction, Caller caller) {
    insert(transaction, caller, PERSON + caller.name());
  }

  /** Returns a bearer token that acts as that person for a working day. */
  public static String startSession(Transaction transaction, String name) {
    long expiresAtMs = transaction.nowMs() + SESSION_LIFE.toMillis();
    return SESSION_PREFIX
        + transaction.oneShots().issue(SESSION, PERSON + name, Json.object(), expiresAtMs, 1);
  }

  public static int endSessions(Transaction transaction, String name) {
    return transaction.oneShots().dropAllOf(PERSON + name);
  }

  public static boolean isActive(Sql sql, String name) {
    return Tables.CALLER.find(sql, name).filter(row -> !isRevoked(row)).isPresent();
  }

  public void requireUnused(String name) {
    store.read(sql -> requireUnused(sql, name));
  }

  /**
   * Takes effect at the caller's next request, on every instance. It withdraws an invitation too.
   */
  public String revoke(String name) {
    Caller.requireName(name);
    return recorder.run(
        Attempt.local("caller.revoke").with(AuditField.DETAIL, name),
        transaction -> {
          int invitations = transaction.oneShots().dropAllOf(INVITED + name);
          if (!revoke(transaction.sql(), name, transaction.nowMs()) && invitations == 0) {
            throw new Refusal(ErrorCode.NOT_FOUND, "there is no caller named " + name);
          }
          return name;
        });
  }

  public List<Listed> list() {
    return store.read(sql -> Tables.CALLER.all(sql).stream().map(row -> read(sql, row)).toList());
  }

  /** The callers who joined by invitation, revoked ones too. */
  public static List<Listed> people(Sql sql) {
    return Tables.CALLER.all(sql).stream()
        .filter(CallerService::isPerson)
        .map(row -> read(sql, row))
        .toList();
  }

  public Optional<Caller> byToken(String token) {
    if (!token.startsWith(SESSION_PREFIX)) {
      return find("token_hash", hash(token).toHex()).map(CallerService::callerOf);
    }
    String id = token.substring(SESSION_PREFIX.length());
    return store
        .read(sql -> new OneShots(sql, clock.millis()).find(SESSION, id))
        .flatMap(session -> find("token_hash", session.owner()))
        .map(CallerService::callerOf);
  }

  /** For a name from a certificate that TLS has already checked against the client CA. */
  public Optional<Caller> byCertificateName(String name) {
    return find("name", Printable.of(name, 128))
        .filter(row -> row.textOrNull("token_hash") == null)
        .map(CallerService::callerOf);
  }

  /** Returns whether there is such a caller. */
  public static boolean revoke(Sql sql, String name, long nowMs) {
    Optional<Row> caller = Tables.CALLER.find(sql, name);
    caller
        .filter(row -> !isRevoked(row))
        .ifPresent(row -> Tables.CALLER.save(sql, row.with("revoked_at_ms", nowMs)));
    return caller.isPresent();
  }

  static boolean isRevoked(Row row) {
    return row.textOrNull("revoked_at_ms") != null;
  }

  private Optional<Row> find(String column, String value) {
    return store
        .search(sql -> Tables.CALLER.search(sql, "WHERE " + column + " = ?", value))
        .stream()
        .filter(row -> value.equals(row.textOrNull(column)) && !isRevoked(row))
        .findFirst();
  }

  private static String insert(Transaction transaction, Caller caller, @Nullable String tokenHash) {
    Tables.CALLER.put(
        transaction.sql(),
        requireUnused(transaction.sql(), caller.name()),
        caller.roles().stream().map(Role::name).collect(Collectors.joining(",")),
        String.join(",", caller.scopes()),
        tokenHash,
        transaction.nowMs(),
        null);
    return caller.name();
  }

  public static String requireUnused(Sql sql, String name) {
    if (Tables.CALLER.has(sql, name)) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "the name "
              + name
              + " is taken; names are never reused, so the audit log stays unambiguous");
    }
    return name;
  }

  // Tokens are 256 random bits, so a fast hash is enough and look-up by hash leaks nothing useful.
  private static Bytes32 hash(String token) {
    return Bytes32.sha256(token.getBytes(UTF_8));
  }

  private static Caller callerOf(Row row) {
    return CALLERS.of(new Stored(row.text("name"), row.text("roles"), row.text("markets")));
  }

  private static boolean isPerson(Row row) {
    return (PERSON + row.text("name")).equals(row.textOrNull("token_hash"));
  }

  private static Listed read(Sql sql, Row row) {
    String credential = row.textOrNull("token_hash") == null ? "certificate" : "token";
    if (isPerson(row)) {
      credential =
          new PersonKeys(sql).passkeyOf(row.text("name")).isPresent() ? "passkey" : "wallet";
    }
    return new Listed(callerOf(row), credential, isRevoked(row));
  }

  private static Stream<String> split(String list) {
    return Arrays.stream(list.split(",", -1)).filter(item -> !item.isEmpty());
  }
}
