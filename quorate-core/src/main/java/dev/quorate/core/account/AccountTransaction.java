package dev.quorate.core.account;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import java.util.Set;

/**
 * A payload with its proposal.
 *
 * @param approvedAt Unix seconds, from which the time lock runs; 0 until then
 */
public record AccountTransaction(
    U64 index,
    Payload payload,
    Status status,
    Set<Bytes32> approvals,
    Set<Bytes32> rejections,
    Set<Bytes32> cancellations,
    long approvedAt) {

  /** CREATED is a transaction that has no proposal yet. */
  public enum Status {
    CREATED,
    DRAFT,
    ACTIVE,
    APPROVED,
    REJECTED,
    CANCELLED,
    EXECUTED
  }

  public AccountTransaction {
    approvals = Set.copyOf(approvals);
    rejections = Set.copyOf(rejections);
    cancellations = Set.copyOf(cancellations);
  }
}
