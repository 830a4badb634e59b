package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.account.internal.solana.BalanceJson;
import dev.quorate.client.account.internal.solana.DraftJson;
import dev.quorate.client.account.internal.solana.DraftSpec;
import dev.quorate.client.account.internal.solana.VaultReader;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** What Solana's node says about an account. None of these routes signs, sends or stores. */
record NodeRoutes(Store store, Optional<SolanaRpc> node, Clock clock) {
  // About as many rows as one call to the node looks up.
  private static final int PAYOUT_BYTES_PER_REQUEST = 2048;

  List<Route> routes() {
    String account = AccountRoutes.ACCOUNT;
    return List.of(
        Route.get(account + "/balances", "account.balances", Route.ANY_ROLE, this::balances),
        Route.post(account + "/drafts", "account.draft", Route.ANY_ROLE, this::draft),
        Route.post(account + "/previews", "account.preview", Route.ANY_ROLE, this::preview));
  }

  private JsonNode balances(Request request) {
    return BalanceJson.write(reader(request).balances());
  }

  private JsonNode draft(Request request) {
    VaultReader reader = reader(request);
    DraftSpec spec = DraftJson.readSpec(request.body());
    int bytes = spec.source() instanceof DraftSpec.Payout payout ? payout.file().length() : 0;
    charge(request, 1 + bytes / PAYOUT_BYTES_PER_REQUEST);
    return DraftJson.write(reader.draft(spec));
  }

  private JsonNode preview(Request request) {
    VaultReader reader = reader(request);
    Payload payload = DraftJson.readPayload(request.body().allowing("payload").get("payload"));
    charge(request, Batches.partsOrWhole(payload).size());
    return BalanceJson.write(reader.preview(payload));
  }

  private VaultReader reader(Request request) {
    String name = AccountRoutes.permitted(request);
    return new VaultReader(
        node, store.read(sql -> new AccountTables(sql).state(name)), clock.instant());
  }

  /** Before the node is asked, so that a caller over its limit costs the node nothing. */
  private void charge(Request request, int requests) {
    store.write(
        sql -> {
          request.attempt().charge(sql, clock.millis(), requests);
          return true;
        });
  }
}
