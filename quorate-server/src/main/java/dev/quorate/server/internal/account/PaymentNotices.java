package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.account.internal.PayloadWords;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.Base58;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.account.NoticeSubject.News;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import dev.quorate.server.internal.store.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tells what the chain made of a payment. A batch is told of as a whole, when no part is open. */
record PaymentNotices(Sql sql) {
  /** Of executions that have just been saved in a new state. */
  List<Notice> of(List<StoredExecution> changed) {
    return changed.stream()
        .filter(each -> verdictOf(each.state()).isPresent())
        .map(each -> wholeOf(each.id()))
        .distinct()
        .flatMap(
            id ->
                new ExecutionTable(sql)
                    .find(id).map(this::ofPayment).or(() -> ofBatch(id)).stream())
        .toList();
  }

  /** The batch of a part, and any other transaction itself. */
  private StoredExecution.Id wholeOf(StoredExecution.Id id) {
    return beside(id, transactionsBeside(id).entry(id.index()).facts().partOf().orElse(id.index()));
  }

  private Notice ofPayment(StoredExecution ended) {
    List<String> reasons =
        ended.report().reason().map(reason -> "Reason: " + reason).stream().toList();
    return tell(ended.id(), verdictOf(ended.state()).orElseThrow(), reasons, factsOf(ended));
  }

  private Optional<Notice> ofBatch(StoredExecution.Id id) {
    List<StoredExecution> parts =
        Batches.partIndexes(id.index(), transactionsBeside(id).require(id.index()).payload())
            .stream()
            .map(index -> new ExecutionTable(sql).get(beside(id, index)))
            .toList();
    if (parts.stream().anyMatch(part -> verdictOf(part.state()).isEmpty())) {
      return Optional.empty();
    }
    List<String> unlanded = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      StoredExecution part = parts.get(i);
      if (part.state() != State.LANDED) {
        String reason = part.report().reason().map(why -> ": " + why).orElse("");
        unlanded.add("Part " + (i + 1) + " is " + part.state() + reason);
      }
    }
    News news =
        unlanded.isEmpty()
            ? new News(NoticeType.PAYMENT_LANDED, "landed on the chain, with every part")
            : new News(
                NoticeType.PAYMENT_INCOMPLETE,
                "is incomplete: of its %d parts, %d landed. Look at each before paying again"
                    .formatted(parts.size(), parts.size() - unlanded.size()));
    ObjectNode facts = Json.object().set("parts", Json.array(parts, PaymentNotices::factsOf));
    return Optional.of(tell(id, news, unlanded, facts));
  }

  private Notice tell(StoredExecution.Id id, News news, List<String> reasons, ObjectNode facts) {
    AccountTransaction transaction = transactionsBeside(id).require(id.index());
    List<String> words = new ArrayList<>(reasons);
    AccountState state = new AccountTables(sql).state(id.account());
    words.addAll(PayloadWords.of(transaction.payload(), state));
    return new NoticeSubject(state, id.consensusKey(), transaction).tell(news, words, facts);
  }

  private AccountTables.Of transactionsBeside(StoredExecution.Id id) {
    return new AccountTables.Of(sql, id.consensusKey());
  }

  private static StoredExecution.Id beside(StoredExecution.Id id, U64 index) {
    return new StoredExecution.Id(id.account(), id.consensusKey(), index);
  }

  private static ObjectNode factsOf(StoredExecution execution) {
    Ed25519Signature signature = execution.signature();
    return Json.object()
        .put("index", execution.id().index().toString())
        .put("state", execution.state().name())
        .put("signature", signature == null ? null : Base58.encode(signature.toBytes()));
  }

  private static Optional<News> verdictOf(State state) {
    return Optional.ofNullable(
        switch (state) {
          case UNSIGNED, SIGNED, SENT -> null;
          case LANDED -> new News(NoticeType.PAYMENT_LANDED, "landed on the chain");
          case FAILED -> new News(NoticeType.PAYMENT_FAILED, "failed on the chain");
          case EXPIRED -> new News(NoticeType.PAYMENT_EXPIRED, "expired without landing");
          case UNKNOWN ->
              new News(
                  NoticeType.PAYMENT_UNKNOWN,
                  "may or may not have landed. Look at the chain before paying again");
        });
  }
}
