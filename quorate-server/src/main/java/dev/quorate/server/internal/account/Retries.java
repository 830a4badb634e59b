package dev.quorate.server.internal.account;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.server.internal.store.Store;
import java.util.Map;

/**
 * Words for a refused sync. One that is signed anew takes the next index and pays again, so nobody
 * may be told just to try again when the first has run, or may have.
 */
final class Retries {
  private Retries() {}

  /** Keeps the refusal's code and facts. */
  static Refusal explain(Store store, AccountRequest request, Refusal refusal) {
    if (!(request.operation() instanceof Operation.Sync sync)) {
      return refusal;
    }
    return switch (refusal.code()) {
      case STALE_NONCE, INVALID_STATE ->
          hasRun(store, request, sync) ? alreadyRun(sync, refusal) : refusal;
      case WITNESS_UNAVAILABLE, STORE_UNAVAILABLE, STORE_BEHIND_WITNESS, STORE_TAMPERED, INTERNAL ->
          refusal.in(
              "transaction "
                  + sync.index()
                  + " may have been executed, so look at it before signing anew");
      default -> refusal;
    };
  }

  private static boolean hasRun(Store store, AccountRequest request, Operation.Sync sync) {
    return store.read(
        sql -> {
          AccountTables tables = new AccountTables(sql);
          return tables
              .of(tables.get(request.account()).consensus(request.policyId()))
              .transaction(sync.index())
              .filter(held -> held.status() == AccountTransaction.Status.EXECUTED)
              .filter(held -> held.payload().equals(sync.payload()))
              .isPresent();
        });
  }

  private static Refusal alreadyRun(Operation.Sync sync, Refusal refusal) {
    Refusal reworded =
        new Refusal(
            refusal.code(),
            "transaction "
                + sync.index()
                + " has been executed already, with this payload; look at what became of it");
    for (Map.Entry<String, String> fact : refusal.facts().entrySet()) {
      reworded = reworded.with(fact.getKey(), fact.getValue());
    }
    return reworded.with("already_executed", true);
  }
}
