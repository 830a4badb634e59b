package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.internal.Json;
import dev.quorate.client.internal.Transport;
import dev.quorate.client.internal.Value;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.account.AccountSettings;
import dev.quorate.server.internal.audit.AuditSearch;
import dev.quorate.server.internal.mint.MintSettings;
import dev.quorate.server.internal.witness.SignedCheckpoint;
import java.time.Instant;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "audit",
    description = "Search and verify the audit log, in its files or through a server.")
final class AuditCommands {
  static final class Filters {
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
        description = "From this moment: a UTC date, an ISO time or Unix ms.")
    void from(Instant value) {
      query.put("from_ms", Long.toString(value.toEpochMilli()));
    }

    @Option(
        names = "--to",
        paramLabel = "TIME",
        description = "Up to, and not including, this moment.")
    void to(Instant value) {
      query.put("to_ms", Long.toString(value.toEpochMilli()));
    }

    @Option(
        names = "--order",
        paramLabel = "asc|desc",
        description = "Default: desc, newest first.")
    void order(String value) {
      query.put("order", value);
    }

    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "Rows in a page, up to 1000 (default: 100).")
    void limit(int value) {
      query.put("limit", Integer.toString(value));
    }

    @Option(
        names = "--cursor",
        paramLabel = "N",
        description = "Go on where the page before ended.")
    void cursor(U64 value) {
      query.put("cursor", value.toString());
    }
  }

  @Command(description = "Print one page of the rows that match every filter.")
  void search(
      @Mixin Filters filters, @Mixin Local local, @Mixin ServerOptions server, @Mixin Output out) {
    ObjectNode query = Json.object();
    filters.query.forEach(query::put);
    JsonNode page =
        ask(
            local,
            server,
            "/v1/audit" + Transport.query(filters.query),
            here -> here.store().read(new AuditSearch(Value.of(query))::run));
    ArrayNode shown = page.path("rows").deepCopy();
    shown.forEach(row -> ((ObjectNode) row).put("time", Times.show(row.path("time_ms").asLong())));
    out.result(
        page,
        Output.table(
            shown,
            "position",
            "time",
            "caller",
            "action",
            "result",
            "code",
            "market_id",
            "epoch_id",
            "signer_set_id",
            "sequence",
            "signer_key"));
    if (page.has("next_cursor") && !out.isJson()) {
      out.note("There are more rows: add --cursor " + page.path("next_cursor").asLong());
    }
  }

  @Command(
      description =
          "Check the whole log against its witness, and name the first row that was edited, removed"
              + " or moved.")
  void verify(
      @Option(
              names = "--checkpoint-key",
              paramLabel = "PUBKEY",
              description = "Refuse a checkpoint by any other key.")
          @Nullable Ed25519PublicKey expectedKey,
      @Mixin Local local,
      @Mixin ServerOptions server,
      @Mixin Output out) {
    Value proof =
        Value.of(ask(local, server, "/v1/audit/verification", here -> here.proveAudit().toJson()));
    SignedCheckpoint witnessed = SignedCheckpoint.read(proof.get("checkpoint"));
    if (expectedKey != null && !expectedKey.equals(witnessed.approval().key())) {
      throw new Refusal(
          ErrorCode.AUDIT_BROKEN,
          "the checkpoint is signed by another key: " + witnessed.approval().key());
    }
    StringJoiner text = new StringJoiner("\n");
    text.add(
        "The audit log is intact: %s rows, ending in %s"
            .formatted(proof.get("rows").u64(), proof.get("head_hash").bytes32()));
    text.add(
        "The witness vouches for it up to row %d, as of %s, under key %s"
            .formatted(
                witnessed.checkpoint().head().position(),
                Times.show(witnessed.checkpoint().timeMs()),
                witnessed.approval().key()));
    proof
        .get("restores")
        .list(
            row ->
                "Restored at row "
                    + row.get("position").u64()
                    + ": "
                    + Printable.of(row.get("detail").text(), 300))
        .forEach(text::add);
    out.result(proof.json(), text.toString());
  }

  private static JsonNode ask(
      Local local, ServerOptions server, String path, Function<Installation, JsonNode> directly) {
    if (local.isGiven() && server.isGiven()) {
      throw new WrongUsage("name either the installation's files or a server, not both");
    }
    return local.isGiven()
        ? local.with(directly)
        : new Transport(server.endpoint()).get(path, Value::json);
  }
}
