package dev.quorate.core.account;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Who decides, for an account's settings or for one policy. No instance breaks the invariants.
 *
 * @param formerMembers kept so that a nonce outlives its signer's removal
 * @param transactionIndex the latest transaction's
 * @param staleIndex transactions up to this one can no longer be approved or run
 */
public record Consensus(
    Bytes32 key,
    List<Member> members,
    List<Member> formerMembers,
    int threshold,
    long timeLockSeconds,
    U64 transactionIndex,
    U64 staleIndex) {

  /** Ninety days: the longest time lock, and the longest life of a session key. */
  public static final long MAX_SECONDS = 7_776_000;

  public static final int MAX_SIGNERS = 255;

  public Consensus {
    members = members.stream().sorted(Comparator.comparing(Member::key)).toList();
    formerMembers = List.copyOf(formerMembers);
    Checks.inRange("the number of signers", members.size(), 1, MAX_SIGNERS);
    Checks.inRange("the time lock in seconds", timeLockSeconds, 0, MAX_SECONDS);
    requireDistinctKeys(members);
    for (Permission permission : Permission.values()) {
      if (members.stream().noneMatch(member -> member.signer().may(permission))) {
        throw new Refusal(
            ErrorCode.INVALID_QUORUM, "no signer would have the permission " + permission);
      }
    }
    voters(members, threshold);
  }

  public int voterCount() {
    return voters(members, threshold);
  }

  public U64 nextIndex() {
    return transactionIndex
        .plus(U64.of(1))
        .orElseThrow(() -> new Refusal(ErrorCode.INVALID_STATE, "every transaction index is used"));
  }

  public boolean isStale(U64 index) {
    return !index.isAbove(staleIndex);
  }

  /** By its own key or its session key. */
  public Member member(Bytes32 signerOrSessionKey) {
    return members.stream()
        .filter(member -> member.answersTo(signerOrSessionKey))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                        ErrorCode.UNKNOWN_SIGNER,
                        "key " + signerOrSessionKey + " is neither a signer nor a session key here")
                    .with(Refusal.CULPRIT, signerOrSessionKey));
  }

  private static int voters(List<Member> members, int threshold) {
    int voters =
        (int) members.stream().filter(member -> member.signer().may(Permission.VOTE)).count();
    if (threshold < 1 || threshold > voters) {
      throw new Refusal(
          ErrorCode.INVALID_QUORUM,
          "the threshold must be from 1 to the number of voters (%d), not %d"
              .formatted(voters, threshold));
    }
    return voters;
  }

  private static void requireDistinctKeys(List<Member> members) {
    List<Bytes32> keys = new ArrayList<>();
    for (Member member : members) {
      keys.add(member.key());
      if (member.signer().type().isP256()) {
        // Two P-256 keys with one x coordinate have one holder.
        keys.add(
            Bytes32.fromBytes(Arrays.copyOfRange(member.signer().publicKey().toBytes(), 1, 33)));
      }
      if (member.session() != null) {
        keys.add(Bytes32.fromBytes(member.session().key().toBytes()));
      }
    }
    Set<Bytes32> seen = new HashSet<>();
    for (Bytes32 key : keys) {
      if (!seen.add(key)) {
        throw new Refusal(
                ErrorCode.INVALID_QUORUM,
                "key " + key + " would be there twice, as a signer or a session key")
            .with(Refusal.CULPRIT, key);
      }
    }
  }
}
