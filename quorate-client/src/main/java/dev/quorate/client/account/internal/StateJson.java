package dev.quorate.client.account.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.FeeBudget;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An account as it is stored and sent: {@link AccountJson}'s form with further members. None of
 * them is in a signer or in a policy's terms, where clients refuse a member that they do not know.
 */
public final class StateJson {
  private static final String CAP = "priority_fee_cap";
  private static final String BOOK = "book";
  private static final String BUDGET = "fee_budget";
  private static final String WAIVED = "verification_waived";

  private StateJson() {}

  public static ObjectNode write(AccountState state) {
    ObjectNode json =
        AccountJson.writePart(state.account()).put(CAP, state.priorityFeeCap().toString());
    // Left out when empty, so that an account without one is stored as it always was.
    if (!state.book().entries().isEmpty()) {
      json.set(BOOK, Json.array(state.book().entries(), BookJson::write));
    }
    markWaivers(json.get("settings"), state.waivedPasskeys(0));
    for (JsonNode policy : json.get("policies")) {
      long id = policy.get("id").asLong();
      FeeBudget budget = state.feeBudget(id);
      ((ObjectNode) policy)
          .putObject(BUDGET)
          .put("lamports", budget.lamports().toString())
          .put("period_seconds", budget.periodSeconds())
          .put("spent", budget.spent().toString())
          .put("period_start", budget.periodStart());
      markWaivers(policy.get("consensus"), state.waivedPasskeys(id));
    }
    return json;
  }

  /** Without a fee limit, it has the default one. */
  public static AccountState read(Value json) {
    AccountState state =
        AccountState.of(AccountJson.read(json))
            .withBook(
                AddressBook.of(
                    json.optional(BOOK, list -> list.list(BookJson::read)).orElse(List.of())))
            .withWaivedPasskeys(0, readWaivers(json.get("settings")));
    state = state.withPriorityFeeCap(json.optional(CAP, Value::u64).orElse(state.priorityFeeCap()));
    for (Value policy : json.get("policies").list(each -> each)) {
      long id = policy.get("id").wholeNumber();
      state =
          state
              .withFeeBudget(
                  id, policy.optional(BUDGET, StateJson::readBudget).orElse(FeeBudget.DEFAULT))
              .withWaivedPasskeys(id, readWaivers(policy.get("consensus")));
    }
    return state;
  }

  /** Says of each passkey in a consensus's JSON whether it has a waiver. */
  public static void markWaivers(JsonNode consensus, Set<Bytes32> waived) {
    for (JsonNode member : consensus.get("members")) {
      if (isPasskey(Value.of(member))) {
        ((ObjectNode) member).put(WAIVED, waived.contains(Value.of(member).get("key").bytes32()));
      }
    }
  }

  /** A passkey that was stored without the rule may be unable to meet it, so it has a waiver. */
  public static Set<Bytes32> readWaivers(Value consensus) {
    return consensus.get("members").list(each -> each).stream()
        .filter(member -> isPasskey(member) && member.optional(WAIVED, Value::bool).orElse(true))
        .map(member -> member.get("key").bytes32())
        .collect(Collectors.toUnmodifiableSet());
  }

  private static boolean isPasskey(Value member) {
    return member.get("signer").get("type").choice(Signer.Type.class) == Signer.Type.P256_WEBAUTHN;
  }

  private static FeeBudget readBudget(Value json) {
    return new FeeBudget(
        json.get("lamports").u64(),
        json.get("period_seconds").wholeNumber(),
        json.get("spent").u64(),
        json.get("period_start").wholeNumber());
  }
}
