package dev.quorate.client.account.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.Value;
import java.time.Instant;
import java.util.Optional;

/**
 * What the server notes about a transaction for its history. No rule reads it. A transaction from
 * an older release has none of it.
 *
 * @param partOf the index of the batch that this is a part of
 * @param notExecuted why the approval that completed the quorum could not run it
 */
public record TransactionFacts(
    Optional<Bytes32> proposer,
    Optional<Instant> createdAt,
    Optional<U64> partOf,
    Optional<String> notExecuted) {

  public static TransactionFacts proposedBy(Bytes32 proposer, Instant time) {
    return new TransactionFacts(
        Optional.of(proposer), Optional.of(time), Optional.empty(), Optional.empty());
  }

  public static TransactionFacts read(Value transaction) {
    return new TransactionFacts(
        transaction.optional("proposer", Value::bytes32),
        transaction.optional("created_at", ReportJson::readTime),
        transaction.optional("part_of", Value::u64),
        transaction.optional("not_executed", ReportJson::readWords));
  }

  public TransactionFacts asPartOf(U64 batch) {
    return new TransactionFacts(proposer, createdAt, Optional.of(batch), Optional.empty());
  }

  public TransactionFacts notExecutedBecause(Optional<String> reason) {
    return new TransactionFacts(proposer, createdAt, partOf, reason);
  }

  public ObjectNode addTo(ObjectNode transaction) {
    proposer.ifPresent(key -> transaction.put("proposer", key.toHex()));
    createdAt.ifPresent(time -> transaction.put("created_at", time.getEpochSecond()));
    partOf.ifPresent(index -> transaction.put("part_of", index.toString()));
    notExecuted.ifPresent(reason -> transaction.put("not_executed", reason));
    return transaction;
  }
}
