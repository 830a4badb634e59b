package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.account.internal.ProofChecker;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.util.List;
import java.util.Set;

/**
 * A request with all that it takes to check its proofs, now or years later.
 *
 * @param consensus as it was before the operation
 * @param executed whether the operation ran a transaction
 */
record Evidence(
    Consensus consensus,
    Set<Bytes32> waivedPasskeys,
    AccountRequest request,
    long timeMs,
    boolean executed) {
  /** Of the audit rows that hold it (docs/reference/accounts-protocol.md). */
  static final String ACTION = "account.proofs";

  static Evidence of(AccountState before, AccountRequest request, long timeMs) {
    long policyId = request.policyId();
    return new Evidence(
        before.account().consensus(policyId),
        before.waivedPasskeys(policyId),
        request,
        timeMs,
        alwaysExecutes(request));
  }

  Evidence executed(boolean ran) {
    return new Evidence(consensus, waivedPasskeys, request, timeMs, ran);
  }

  static Evidence read(String text, long timeMs) {
    Value json = Value.of(Json.parse(text));
    AccountRequest request = RequestJson.read(json.get("account").text(), json.get("request"));
    return new Evidence(
        AccountJson.readConsensus(json.get("consensus")),
        StateJson.readWaivers(json.get("consensus")),
        request,
        timeMs,
        alwaysExecutes(request) || json.optional("executed", Value::bool).orElse(false));
  }

  String toJson() {
    ObjectNode json = Json.object().put("account", request.account());
    json.set("consensus", AccountJson.write(consensus).set("former_members", json.arrayNode()));
    StateJson.markWaivers(json.get("consensus"), waivedPasskeys);
    if (!alwaysExecutes(request) && executed) {
      json.put("executed", true);
    }
    return Json.compact(json.set("request", RequestJson.write(request)));
  }

  private static boolean alwaysExecutes(AccountRequest request) {
    return request.operation() instanceof Operation.Sync
        || request.operation() instanceof Operation.Execute;
  }

  /** The members who signed. Refuses unless every proof holds. */
  List<Actor> verify() {
    ProofChecker checker =
        new ProofChecker(
            consensus,
            waivedPasskeys,
            request.operation(),
            timeMs / 1000,
            RequestJson::parseClientData);
    return request.carrier() == null
        ? checker.verify(request.proofs())
        : checker.verify(request.carrier());
  }
}
