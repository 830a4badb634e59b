package dev.quorate.cli.internal.account;

import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Payload;
import dev.quorate.io.internal.Transport;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Reads the transactions of an account, or of one policy, with each batch's parts put together. */
record TransactionLog(Transport server, AccountState state, long policyId) {
  private static final int PAGE = 100;
  private static final Duration PAUSE = Duration.ofMillis(500);

  Decision decision(U64 index) {
    HistoryEntry head =
        server.get(path() + "/" + index + "?policy_id=" + policyId, HistoryEntry::read);
    int count = partCount(head);
    return assemble(head, count == 0 ? List.of() : page(index.saturatingPlus(count), count));
  }

  /**
   * Reads it until nothing of it is on its way, or patience runs out. It bears with a server that
   * is away meanwhile.
   */
  Decision await(U64 index, Duration patience, Consumer<String> note) {
    Instant deadline = Instant.now().plus(patience);
    Decision latest = decision(index);
    if (latest.isOnItsWay() && !patience.isZero()) {
      note.accept("Waiting for the chain to finalize it. It goes on if you stop this command.");
    }
    while (latest.isOnItsWay() && Instant.now().isBefore(deadline)) {
      LockSupport.parkNanos(PAUSE.toNanos());
      try {
        latest = decision(index);
      } catch (Refusal refusal) {
        if (!refusal.code().isTransient()) {
          throw refusal;
        }
      }
    }
    return latest;
  }

  /** Empty if the server says that it has no such transaction. */
  Optional<Decision> awaitIfThere(U64 index, Duration patience, Consumer<String> note) {
    try {
      return Optional.of(await(index, patience, note));
    } catch (Refusal refusal) {
      if (refusal.code() == ErrorCode.NOT_FOUND) {
        return Optional.empty();
      }
      throw refusal;
    }
  }

  /** Newest first. */
  List<Decision> latest(int limit) {
    List<Decision> decisions = new ArrayList<>();
    List<HistoryEntry> parts = new ArrayList<>();
    U64 upTo = U64.MAX;
    while (decisions.size() < limit && upTo.isAbove(U64.ZERO)) {
      List<HistoryEntry> page = page(upTo, PAGE);
      for (HistoryEntry entry : page) {
        U64 index = entry.transaction().index();
        if (index.isAbove(upTo) || index.equals(U64.ZERO)) {
          throw new Refusal(ErrorCode.INVALID_STATE, "the server's history is out of order");
        }
        upTo = U64.fromBits(index.bits() - 1);
        if (entry.facts().partOf().isPresent()) {
          parts.add(entry);
        } else {
          decisions.add(assemble(entry, parts));
          parts.clear();
        }
      }
      if (page.isEmpty()) {
        break;
      }
    }
    return decisions.stream().limit(limit).toList();
  }

  /** An outcome counts for a batch's rows only if it is of the very part that was voted on. */
  private Decision assemble(HistoryEntry head, List<HistoryEntry> newestFirst) {
    if (partCount(head) == 0) {
      return new Decision(state, policyId, head, List.of());
    }
    List<HistoryEntry> parts = new ArrayList<>(newestFirst);
    Collections.reverse(parts);
    List<Payload> found = parts.stream().map(part -> part.transaction().payload()).toList();
    if (!new ArrayList<Payload>(((Payload.Batch) head.transaction().payload()).parts())
        .equals(found)) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the server does not show the parts of transaction " + head.transaction().index());
    }
    return new Decision(state, policyId, head, parts);
  }

  private static int partCount(HistoryEntry entry) {
    return entry.transaction().status() == AccountTransaction.Status.EXECUTED
            && entry.transaction().payload() instanceof Payload.Batch batch
        ? batch.parts().size()
        : 0;
  }

  private List<HistoryEntry> page(U64 upTo, int limit) {
    return server.get(
        path() + Transport.query(Map.of("policy_id", policyId, "up_to", upTo, "limit", limit)),
        reply -> reply.get("transactions").list(HistoryEntry::read));
  }

  private String path() {
    return "/v1/accounts/" + state.account().name() + "/transactions";
  }
}
