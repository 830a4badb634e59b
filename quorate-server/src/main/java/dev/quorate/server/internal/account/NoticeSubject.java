package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.internal.Phrases;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A transaction that people are told of, and what every notice says about it. */
record NoticeSubject(AccountState state, Bytes32 consensusKey, AccountTransaction transaction) {
  private static final String APPROVALS_PAGE = "approvals";

  /** What happened. The predicate completes a sentence that starts by naming the transaction. */
  record News(NoticeType type, String predicate) {}

  Notice tell(News news, List<String> words, ObjectNode moreFacts) {
    String account = state.account().name();
    Optional<Long> policyId = policyId();
    String under =
        policyId.map(id -> id == 0 ? "" : " under policy " + id).orElse(" under a removed policy");
    String summary =
        "Transaction %s of %s%s %s."
            .formatted(transaction.index(), account, under, news.predicate());
    ObjectNode facts =
        Json.object()
            .put("account", account)
            .put("policy_id", policyId.map(Object::toString).orElse(null))
            .put("index", transaction.index().toString())
            .put("payload_hash", transaction.payload().hash().toHex())
            .put("status", transaction.status().name())
            .setAll(moreFacts);
    boolean open = transaction.status() == Status.ACTIVE || transaction.status() == Status.APPROVED;
    String page = open ? APPROVALS_PAGE : "accounts/" + account;
    return new Notice(
        news.type(),
        AccountSettings.scopeOf(account),
        summary,
        keepingWarnings(words),
        page,
        facts);
  }

  /** Where the words will be cut, harmless lines must not push a warning out. */
  private static List<String> keepingWarnings(List<String> words) {
    return words.size() <= Notice.MAX_LINES
        ? words
        : words.stream().sorted(Comparator.comparing(line -> !Phrases.isWarning(line))).toList();
  }

  /** A payment can outlive its policy. */
  private Optional<Long> policyId() {
    if (state.account().settings().key().equals(consensusKey)) {
      return Optional.of(0L);
    }
    return state.account().policies().stream()
        .filter(policy -> policy.consensus().key().equals(consensusKey))
        .map(Account.Policy::id)
        .findFirst();
  }
}
