package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The rules of one consensus, stated again over plain mutable values and without any of the code
 * under test. A method returns false, and changes nothing, for what must be refused.
 */
final class AccountModel {
  static final int INITIATE = 1;
  static final int VOTE = 2;
  static final int EXECUTE = 4;

  final Map<Bytes32, Integer> masks = new HashMap<>();
  final Map<Bytes32, Long> nonces = new HashMap<>();
  final Map<Bytes32, Member.Session> sessions = new HashMap<>();
  final List<Entry> entries = new ArrayList<>();
  int threshold;
  long timeLock;
  int stale;

  /** A transaction, whose index is its position plus one. */
  static final class Entry {
    final Payload payload;
    final Map<Bytes32, Operation.Choice> sides = new HashMap<>();
    final Set<Bytes32> cancellations = new HashSet<>();
    Status status;
    long approvedAt;

    Entry(Payload payload, Status status) {
      this.payload = payload;
      this.status = status;
    }

    Set<Bytes32> on(Operation.Choice side) {
      return sides.keySet().stream()
          .filter(key -> sides.get(key) == side)
          .collect(Collectors.toSet());
    }
  }

  AccountModel(List<Signer> signers, int threshold) {
    seat(masksOf(signers), threshold, 0);
  }

  static Map<Bytes32, Integer> masksOf(List<Signer> signers) {
    return signers.stream()
        .collect(Collectors.toMap(Signer::key, signer -> Permission.toMask(signer.permissions())));
  }

  static boolean isSound(Map<Bytes32, Integer> masks, int threshold) {
    return masks.values().stream().reduce(0, (a, b) -> a | b) == 7
        && threshold >= 1
        && threshold <= masks.values().stream().filter(mask -> (mask & VOTE) != 0).count();
  }

  void seat(Map<Bytes32, Integer> next, int nextThreshold, long nextTimeLock) {
    masks.clear();
    masks.putAll(next);
    sessions.keySet().retainAll(next.keySet());
    threshold = nextThreshold;
    timeLock = nextTimeLock;
    stale = entries.size();
  }

  /** The signer that a key acts for just now, or null. */
  Bytes32 actingFor(Bytes32 key, long now) {
    if (masks.containsKey(key)) {
      return key;
    }
    return sessions.keySet().stream()
        .filter(parent -> sessions.get(parent).key().toHex().equals(key.toHex()))
        .filter(parent -> now < sessions.get(parent).expiresAt())
        .findFirst()
        .orElse(null);
  }

  boolean may(Bytes32 signer, int anyOf) {
    return (masks.getOrDefault(signer, 0) & anyOf) != 0;
  }

  long voters(Collection<Bytes32> among) {
    return among.stream().filter(key -> may(key, VOTE)).count();
  }

  boolean maySync(Set<Bytes32> signers) {
    return timeLock == 0
        && voters(signers) >= threshold
        && signers.stream().map(masks::get).reduce(0, (a, b) -> a | b) == 7;
  }

  Entry entry(U64 index) {
    return entries.get((int) index.bits() - 1);
  }

  boolean isFreshAnd(U64 index, Status status) {
    return index.bits() > stale && entry(index).status == status;
  }

  boolean move(U64 index, Status from, Status to) {
    if (!isFreshAnd(index, from)) {
      return false;
    }
    entry(index).status = to;
    return true;
  }

  boolean vote(Operation.Vote vote, Bytes32 voter, long now) {
    Entry entry = entry(vote.index());
    if (vote.choice() == Operation.Choice.CANCEL) {
      if (entry.status != Status.APPROVED || !entry.cancellations.add(voter)) {
        return false;
      }
      entry.status = voters(entry.cancellations) >= threshold ? Status.CANCELLED : Status.APPROVED;
      return true;
    }
    boolean approves = vote.choice() == Operation.Choice.APPROVE;
    if (entry.status != Status.ACTIVE
        || entry.sides.get(voter) == vote.choice()
        || (approves && vote.index().bits() <= stale)) {
      return false;
    }
    entry.sides.put(voter, vote.choice());
    long needed = approves ? threshold : voters(masks.keySet()) - threshold + 1;
    if (voters(entry.on(vote.choice())) >= needed) {
      entry.status = approves ? Status.APPROVED : Status.REJECTED;
      entry.approvedAt = now;
    }
    return true;
  }
}
