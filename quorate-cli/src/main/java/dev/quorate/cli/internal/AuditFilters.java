package dev.quorate.cli.internal;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.server.internal.account.AccountSettings;
import dev.quorate.server.internal.mint.MintSettings;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Option;

/** The options that choose audit rows. */
final class AuditFilters {
  private static final Instant BEFORE_ANY_LOG = Instant.parse("2000-01-01T00:00:00Z");

  private final Map<String, String> query = new TreeMap<>();

  @Option(names = "--request-id", paramLabel = "ID")
  void requestId(String value) {
    query.put("request_id", value);
  }

  @Option(names = "--caller", paramLabel = "NAME")
  void caller(String value) {
    query.put("caller", value);
  }

  @Option(
      names = "--action",
      paramLabel = "ACTION",
      description = "Such as sign, epoch.reveal or market.pause.")
  void action(String value) {
    query.put("action", value);
  }

  @Option(names = "--result", paramLabel = "success|failure")
  void result(String value) {
    query.put("result", value);
  }

  @Option(names = "--code", paramLabel = "CODE", description = "The code of a refusal.")
  void code(String value) {
    query.put("code", value);
  }

  @Option(
      names = "--scope",
      paramLabel = "SCOPE",
      description =
          "What the row is about: a market's id, token:ID, vault:NAME or account:NEAR_ID.")
  void scope(String value) {
    query.put("market_id", value.startsWith("account:") ? value : Scopes.parse(value));
  }

  @Option(names = "--market", paramLabel = "MARKET")
  void market(MarketId value) {
    query.put("market_id", value.toString());
  }

  @Option(names = "--token", paramLabel = "ID")
  void token(U64 value) {
    query.put("market_id", MintSettings.scopeOf(value));
  }

  @Option(names = "--account", paramLabel = "NEAR_ID")
  void account(String value) {
    query.put("market_id", "account:" + value);
  }

  @Option(names = "--vault", paramLabel = "ACCOUNT")
  void vault(String value) {
    query.put("market_id", AccountSettings.scopeOf(value));
  }

  @Option(names = "--epoch", paramLabel = "N")
  void epoch(U64 value) {
    query.put("epoch_id", value.toString());
  }

  @Option(names = "--bundle-hash", paramLabel = "HEX")
  void bundleHash(Bytes32 value) {
    query.put("bundle_hash", value.toString());
  }

  @Option(names = "--set", paramLabel = "ID")
  void set(SignerSetId value) {
    query.put("signer_set_id", value.toString());
  }

  @Option(names = "--sequence", paramLabel = "N")
  void sequence(U64 value) {
    query.put("sequence", value.toString());
  }

  @Option(names = "--key", paramLabel = "PUBKEY")
  void key(Ed25519PublicKey value) {
    query.put("signer_key", value.toString());
  }

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "From this moment: a UTC date, an ISO time with its zone, or Unix time.")
  void from(Instant value) {
    query.put("from_ms", bound(value));
  }

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Up to, and not including, this moment.")
  void to(Instant value) {
    query.put("to_ms", bound(value));
  }

  /** No log is that old, and the server would take so small a number for another unit. */
  private static String bound(Instant moment) {
    return moment.isBefore(BEFORE_ANY_LOG) ? "0" : Long.toString(moment.toEpochMilli());
  }

  Map<String, String> query() {
    return new TreeMap<>(query);
  }
}
