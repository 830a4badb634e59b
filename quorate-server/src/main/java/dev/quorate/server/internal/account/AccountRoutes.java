package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.BookJson;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.internal.AccountChecks;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.store.Store;
import java.util.List;
import java.util.Set;

/**
 * Smart accounts over HTTP. A caller only carries proofs: its role lets it change nothing by
 * itself.
 */
record AccountRoutes(Store store, AccountService service) {
  private static final String ACCOUNTS = "/v1/accounts";
  static final String ACCOUNT = ACCOUNTS + "/{name}";

  List<Route> routes() {
    return List.of(
        Route.get(ACCOUNTS, "account.list", Route.ANY_ROLE, this::list),
        Route.post(ACCOUNTS, "account.create", Set.of(Role.AUTHORITY), this::create),
        Route.get(
            ACCOUNT,
            "account.get",
            Route.ANY_ROLE,
            request ->
                StateJson.write(
                    store.<AccountState>read(
                        sql -> new AccountTables(sql).state(permitted(request))))));
  }

  private JsonNode list(Request request) {
    List<String> names = store.read(sql -> new AccountTables(sql).names());
    return Json.object()
        .set(
            "names",
            Json.strings(
                names.stream()
                    .filter(name -> request.caller().mayActOn(AccountSettings.scopeOf(name)))
                    .toList()));
  }

  private JsonNode create(Request request) {
    Value body =
        request
            .body()
            .allowing(
                "name", "vault", "version", "signers", "threshold", "time_lock_seconds", "book");
    String name = body.get("name").text(AccountChecks::requireName);
    request.attempt().with(AuditField.MARKET_ID, AccountSettings.scopeOf(name));
    // It can claim any unclaimed key of the server as a vault.
    request.caller().requireAllScopes();
    return StateJson.write(
        service.create(
            request.attempt(),
            new AccountService.Definition(
                name,
                body.optional("vault", Value::publicKey).orElse(null),
                body.optional("version", Value::integer).orElse(2),
                AccountJson.readSigners(body.get("signers")),
                body.get("threshold").integer(),
                body.optional("time_lock_seconds", Value::wholeNumber).orElse(0L),
                bookIn(body))));
  }

  private static AddressBook bookIn(Value body) {
    AddressBook book = AddressBook.EMPTY;
    for (AddressBook.Entry entry :
        body.optional("book", list -> list.list(BookJson::read)).orElse(List.of())) {
      book = book.with(entry);
    }
    return book;
  }

  /** A treasury's business is its own, so reading needs permission too. */
  static String permitted(Request request) {
    String name = request.path("name").text(AccountChecks::requireName);
    request.attempt().with(AuditField.MARKET_ID, AccountSettings.scopeOf(name));
    request.caller().requireScope(AccountSettings.scopeOf(name));
    return name;
  }
}
