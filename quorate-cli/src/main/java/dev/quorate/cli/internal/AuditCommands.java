package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Printable;
import dev.quorate.io.internal.Backoff;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Transport;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.audit.AuditSearch;
import dev.quorate.server.internal.witness.SignedCheckpoint;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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
    description = "Search, verify and export the audit log, in its files or through a server.")
final class AuditCommands {
  private static final int ROWS_WORTH_A_BAR = 10_000;
  private static final Duration VERIFICATION_TIME = Duration.ofHours(1);
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  static final class Paging {
    private final Map<String, String> query = new TreeMap<>();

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
      @Mixin AuditFilters filters,
      @Mixin Paging paging,
      @Mixin Local local,
      @Mixin ServerOptions server,
      @Mixin Output out) {
    Map<String, String> query = filters.query();
    query.putAll(paging.query);
    JsonNode page =
        isLocal(local, server)
            ? local.with(here -> searchFiles(here, query))
            : searchServer(Transports.to(server.endpoint()), query);
    ArrayNode shown = page.path("rows").deepCopy();
    shown.forEach(
        row ->
            ((ObjectNode) row)
                .put("time", Times.show(row.path("time_ms").asLong()))
                .put("scope", row.path("market_id").asText()));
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
            "scope",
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
    Value proof;
    try (ProgressBar bar = out.progress("rows", ROWS_WORTH_A_BAR)) {
      proof =
          isLocal(local, server)
              ? Value.of(local.with(here -> here.proveAudit(bar)).toJson())
              : Transports.to(server.endpoint().withTimeout(VERIFICATION_TIME))
                  .get("/v1/audit/verification", Function.identity());
    }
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
        .optional("proofs", Value::u64)
        .filter(count -> count.isAbove(U64.ZERO))
        .ifPresent(count -> text.add("Signers' proofs that were checked again: " + count));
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

  @Command(description = "Write every row that matches to a new file, oldest first.")
  void export(
      @Option(names = "--out", required = true, paramLabel = "FILE") Path file,
      @Option(
              names = "--format",
              paramLabel = "jsonl|csv",
              description = "Default: csv if the file's name ends so. Only jsonl is exact.")
          AuditExport.@Nullable Format format,
      @Mixin AuditFilters filters,
      @Mixin Local local,
      @Mixin ServerOptions server,
      @Mixin Output out) {
    if (Files.exists(file)) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS, file + " exists; an export never replaces a file");
    }
    AuditExport.Format chosen = format == null ? AuditExport.Format.of(file) : format;
    long rows;
    try (ProgressBar bar = out.progress("rows", ROWS_WORTH_A_BAR)) {
      if (isLocal(local, server)) {
        rows =
            local.with(
                here ->
                    new AuditExport(query -> searchFiles(here, query), filters.query())
                        .writeTo(file, chosen, bar));
      } else {
        Transport transport = Transports.to(server.endpoint());
        rows =
            new AuditExport(query -> searchPatiently(transport, query), filters.query())
                .writeTo(file, chosen, bar);
      }
    }
    out.result(
        Json.object().put("rows", Long.toString(rows)).put("file", file.toString()),
        "Wrote " + rows + " rows to " + file);
  }

  private static JsonNode searchFiles(Installation here, Map<String, String> query) {
    ObjectNode json = Json.object();
    query.forEach(json::put);
    return here.store().read(new AuditSearch(Value.of(json))::run);
  }

  private static JsonNode searchServer(Transport server, Map<String, String> query) {
    return server.get("/v1/audit" + Transport.query(query), Value::json);
  }

  /** A long export may well meet its caller's rate limit. */
  private static JsonNode searchPatiently(Transport server, Map<String, String> query) {
    return Backoff.retry(
        PATIENCE,
        refusal -> refusal.code() == ErrorCode.RATE_LIMITED,
        refusal -> {},
        () -> searchServer(server, query));
  }

  private static boolean isLocal(Local local, ServerOptions server) {
    if (local.isGiven() && server.isGiven()) {
      throw new WrongUsage("name either the installation's files or a server, not both");
    }
    return local.isGiven();
  }
}
