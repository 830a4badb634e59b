package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.internal.Checks;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** An account's transactions over HTTP. Of these routes, only an operation can sign or send. */
record TransactionRoutes(
    Store store,
    Recorder recorder,
    Operations operations,
    Vault vault,
    Explorer explorer,
    Clock clock) {
  private static final String TRANSACTION = AccountRoutes.ACCOUNT + "/transactions/{index}";

  List<Route> routes() {
    String account = AccountRoutes.ACCOUNT;
    Set<Role> submitter = Set.of(Role.SUBMITTER);
    return List.of(
        Route.post(account + "/operations", "account.operate", submitter, this::operate),
        Route.post(account + "/warnings", "account.warnings", Route.ANY_ROLE, this::warnings),
        Route.get(account + "/transactions", "account.transactions", Route.ANY_ROLE, this::list),
        Route.get(TRANSACTION, "account.transaction", Route.ANY_ROLE, this::transaction),
        Route.post(TRANSACTION + "/execution", "account.execution", submitter, this::execution));
  }

  private JsonNode operate(Request request) {
    AccountRequest asked = RequestJson.read(AccountRoutes.permitted(request), request.body());
    request.attempt().with(AuditField.DETAIL, RequestJson.typeOf(asked.operation()));
    Operations.Applied applied = operations.apply(request.attempt(), asked);
    ObjectNode reply = Json.object().set("account", StateJson.write(applied.state()));
    applied
        .transaction()
        .ifPresent(
            tx ->
                reply.set(
                    "transaction",
                    store.<JsonNode>read(
                        sql ->
                            new History(sql, asked.account(), applied.consensusKey(), explorer)
                                .entry(tx.index())
                                .toJson())));
    applied.execution().ifPresent(each -> reply.set("execution", vault.release(each).toJson()));
    return reply;
  }

  private JsonNode warnings(Request request) {
    AccountRequest asked = RequestJson.read(AccountRoutes.permitted(request), request.body());
    List<String> warnings = store.read(sql -> Warnings.about(sql, asked, clock.millis()));
    // The row shows what a signer was told, and charges the caller for the search.
    request
        .attempt()
        .with(AuditField.DETAIL, warnings.isEmpty() ? "none" : String.join(" ", warnings));
    return recorder.run(
        request.attempt(), transaction -> Json.object().set("warnings", Json.strings(warnings)));
  }

  private JsonNode list(Request request) {
    Value query = request.query().allowing("policy_id", "up_to", "limit");
    int limit = query.optional("limit", Value::integer).orElse(20);
    Checks.inRange("limit", limit, 1, 100);
    U64 upTo = query.optional("up_to", Value::u64).orElse(U64.MAX);
    return Json.object()
        .set("transactions", read(request, query, history -> history.latest(upTo, limit)));
  }

  private JsonNode transaction(Request request) {
    Value query = request.query().allowing("policy_id");
    return read(request, query, history -> List.of(history.entry(request.path("index").u64())))
        .get(0);
  }

  private JsonNode execution(Request request) {
    String name = AccountRoutes.permitted(request);
    long policyId = RequestJson.policyId(request.body().allowing("policy_id"));
    U64 index = request.path("index").u64();
    StoredExecution.Id id =
        store.read(
            sql -> {
              AccountTables tables = new AccountTables(sql);
              Account account = tables.get(name);
              Consensus consensus = account.consensus(policyId);
              AccountTransaction transaction = tables.of(consensus).require(index);
              request
                  .attempt()
                  .with(AuditField.SEQUENCE, index)
                  .with(AuditField.SIGNER_KEY, account.vault())
                  .with(AuditField.BUNDLE_HASH, transaction.payload().hash());
              requireNoBatch(transaction);
              return new StoredExecution.Id(name, consensus.key(), index);
            });
    return vault.show(request.attempt(), id).toJson();
  }

  /** Or it would be called unexecuted, since only its parts have executions. */
  private static void requireNoBatch(AccountTransaction transaction) {
    List<U64> parts = Batches.partIndexes(transaction.index(), transaction.payload());
    if (!parts.isEmpty() && transaction.status() == AccountTransaction.Status.EXECUTED) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "transaction %s is a batch, and has been executed; ask for its parts, %s to %s"
              .formatted(transaction.index(), parts.get(0), parts.get(parts.size() - 1)));
    }
  }

  private ArrayNode read(
      Request request, Value query, Function<History, List<HistoryEntry>> choose) {
    String name = AccountRoutes.permitted(request);
    return store.read(
        sql -> {
          Consensus consensus =
              new AccountTables(sql).get(name).consensus(RequestJson.policyId(query));
          return Json.array(
              choose.apply(new History(sql, name, consensus.key(), explorer)),
              HistoryEntry::toJson);
        });
  }
}
