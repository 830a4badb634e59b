package dev.quorate.core.quorum;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.ProtoReader;
import dev.quorate.core.quorum.internal.QuorumProto;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * M of N members, where a member is a key or another quorum. A key counts in every place where it
 * appears; members that are equal, in order too, count once.
 */
public final class Quorum {
  public static final int MAX_DEPTH = 100;
  public static final int MAX_MEMBERS = 10_000;

  /** The most signatures that {@link #match} takes, repeats included. */
  public static final int MAX_BARE_SIGNATURES = 10;

  private final long threshold;
  private final List<Ed25519PublicKey> keys;
  private final List<Quorum> groups;
  private final int depth;
  private final int members;
  private final int hash;
  private volatile boolean enrollable;

  private Quorum(long threshold, List<Ed25519PublicKey> keys, List<Quorum> groups) {
    Checks.inRange("a threshold", threshold, 0, Checks.MAX_U32);
    long count = keys.size() + groups.stream().mapToLong(group -> 1 + group.members).sum();
    this.depth = 1 + groups.stream().mapToInt(group -> group.depth).max().orElse(0);
    if (depth > MAX_DEPTH || count > MAX_MEMBERS) {
      throw tooLarge();
    }
    this.members = (int) count;
    this.threshold = threshold;
    this.keys = List.copyOf(keys);
    this.groups = List.copyOf(groups);
    this.hash = Objects.hash(threshold, this.keys, this.groups);
  }

  /** Enrols keys: refuses a repeated or unusable key, and a threshold outside 1 to N. */
  public static Quorum of(long threshold, List<Ed25519PublicKey> keys) {
    return of(threshold, keys, List.of());
  }

  /** The same, nested. A key in two groups is refused too, since it would approve for both. */
  public static Quorum of(long threshold, List<Ed25519PublicKey> keys, List<Quorum> groups) {
    Quorum quorum = overlapping(threshold, keys, groups);
    NavigableSet<Ed25519PublicKey> shared =
        groups.isEmpty() ? Collections.emptyNavigableSet() : quorum.sharedKeys();
    if (!shared.isEmpty()) {
      Ed25519PublicKey key = shared.first();
      throw new Refusal(
              ErrorCode.INVALID_QUORUM,
              "key " + key + " is in several groups, so one signature would count for each")
          .with(Refusal.CULPRIT, key);
    }
    return quorum;
  }

  /** As {@link #of}, for a caller that means a key to count in several groups. */
  public static Quorum overlapping(
      long threshold, List<Ed25519PublicKey> keys, List<Quorum> groups) {
    requireThreshold(threshold, keys.size() + groups.size());
    Quorum quorum = new Quorum(threshold, keys, groups);
    quorum.requireEnrollable();
    return quorum;
  }

  /** A quorum as another system wrote it, which may be invalid. Only its size is checked. */
  public static Quorum imported(long threshold, List<Ed25519PublicKey> keys, List<Quorum> groups) {
    return new Quorum(threshold, keys, groups);
  }

  /** MobileCoin's {@code Ed25519SignerSet}. The result is {@linkplain #imported imported}. */
  public static Quorum fromProtobuf(byte[] bytes) {
    return QuorumProto.read(ProtoReader.of(bytes));
  }

  public byte[] toProtobuf() {
    return QuorumProto.write(this).toBytes();
  }

  public long threshold() {
    return threshold;
  }

  /** The members that are keys. */
  public List<Ed25519PublicKey> keys() {
    return keys;
  }

  /** The members that are quorums. */
  public List<Quorum> groups() {
    return groups;
  }

  /** The keys at every level, sorted. */
  public NavigableSet<Ed25519PublicKey> allKeys() {
    NavigableSet<Ed25519PublicKey> all = new TreeSet<>();
    forEachSeat(all::add);
    return all;
  }

  /** The keys that count in more than one place, sorted. */
  public NavigableSet<Ed25519PublicKey> sharedKeys() {
    Set<Ed25519PublicKey> seen = new HashSet<>();
    NavigableSet<Ed25519PublicKey> shared = new TreeSet<>();
    forEachSeat(
        key -> {
          if (!seen.add(key)) {
            shared.add(key);
          }
        });
    return shared;
  }

  /** Whether every threshold is from 1 to its number of members, repeats included. */
  public boolean isValid() {
    return threshold >= 1
        && threshold <= keys.size() + groups.size()
        && groups.stream().allMatch(Quorum::isValid);
  }

  /** Refuses a quorum that is invalid, repeats a member within a group, or has an unusable key. */
  public void requireEnrollable() {
    if (enrollable) {
      return;
    }
    requireThreshold(threshold, keys.size() + groups.size());
    Set<Object> seen = new HashSet<>();
    for (Ed25519PublicKey key : keys) {
      key.requireEnrollable();
      if (!seen.add(key)) {
        throw new Refusal(ErrorCode.INVALID_QUORUM, "key " + key + " is listed twice")
            .with(Refusal.CULPRIT, key);
      }
    }
    for (Quorum group : groups) {
      group.requireEnrollable();
      if (!seen.add(group)) {
        throw new Refusal(ErrorCode.INVALID_QUORUM, "a group is listed twice");
      }
    }
    enrollable = true;
  }

  /** Whether approval by exactly these keys would be enough. No signature is looked at. */
  public boolean isMetBy(Set<Ed25519PublicKey> signers) {
    return isValid() && !counted(signers).isEmpty();
  }

  /**
   * Refuses unless every approval is a member's valid signature and the distinct members reach the
   * threshold. One bad approval refuses them all.
   *
   * @return the approvals in {@linkplain Approval#canonical canonical} form
   */
  public List<Approval> verify(Message message, Collection<Approval> approvals) {
    Set<Ed25519PublicKey> known = allKeys();
    Set<Ed25519PublicKey> signers = new HashSet<>();
    for (Approval approval : new LinkedHashSet<>(approvals)) {
      if (!known.contains(approval.key())) {
        throw new Refusal(
                ErrorCode.UNKNOWN_SIGNER, "key " + approval.key() + " is not in the signer set")
            .with(Refusal.CULPRIT, approval.key());
      }
      approval.key().verify(message, approval.signature());
      signers.add(approval.key());
    }
    if (!isMetBy(signers)) {
      throw new Refusal(
          ErrorCode.QUORUM_NOT_MET,
          groups.isEmpty()
              ? "%d of the %d distinct keys needed have signed".formatted(signers.size(), threshold)
              : "the %d keys that have signed do not satisfy enough groups"
                  .formatted(signers.size()));
    }
    return Approval.canonical(approvals);
  }

  /**
   * MobileCoin's rule, for signatures that do not name their keys: those that match no key are
   * ignored.
   *
   * @return the keys that counted, sorted; empty if the quorum is not met
   */
  public List<Ed25519PublicKey> match(Message message, List<Ed25519Signature> signatures) {
    if (!isValid() || signatures.size() > MAX_BARE_SIGNATURES) {
      return List.of();
    }
    return List.copyOf(counted(signersAmong(message, signatures)));
  }

  /** The keys that made any of these signatures, whether or not that is enough. */
  public Set<Ed25519PublicKey> signersAmong(Message message, List<Ed25519Signature> signatures) {
    byte[] signed = message.signedBytes();
    return allKeys().stream()
        .filter(
            key ->
                signatures.stream().anyMatch(signature -> key.hasSigned(() -> signed, signature)))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** For a valid quorum: the keys behind each satisfied member, or none if there are too few. */
  private NavigableSet<Ed25519PublicKey> counted(Set<Ed25519PublicKey> signers) {
    NavigableSet<Ed25519PublicKey> counted = new TreeSet<>();
    keys.stream().filter(signers::contains).forEach(counted::add);
    long score = counted.size();
    for (Quorum group : new LinkedHashSet<>(groups)) {
      Set<Ed25519PublicKey> inGroup = group.counted(signers);
      score += inGroup.isEmpty() ? 0 : 1;
      counted.addAll(inGroup);
    }
    return score >= threshold ? counted : new TreeSet<>();
  }

  private void forEachSeat(Consumer<Ed25519PublicKey> visit) {
    new LinkedHashSet<>(keys).forEach(visit);
    new LinkedHashSet<>(groups).forEach(group -> group.forEachSeat(visit));
  }

  private static void requireThreshold(long threshold, int members) {
    if (threshold < 1 || threshold > members) {
      throw new Refusal(
          ErrorCode.INVALID_QUORUM,
          "the threshold must be from 1 to the number of members (%d), not %d"
              .formatted(members, threshold));
    }
  }

  private static Refusal tooLarge() {
    return new Refusal(
        ErrorCode.TOO_LARGE,
        "a quorum is limited to " + MAX_DEPTH + " levels and " + MAX_MEMBERS + " members");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Quorum that
        && hash == that.hash
        && threshold == that.threshold
        && keys.equals(that.keys)
        && groups.equals(that.groups);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return threshold + " of " + Stream.concat(keys.stream(), groups.stream()).toList();
  }
}
