package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changed copies of accounts. Each goes through the constructors, and so through every invariant.
 */
public final class Accounts {
  private Accounts() {}

  public static Consensus newConsensus(
      Bytes32 key, List<Signer> signers, int threshold, long timeLockSeconds) {
    return new Consensus(
        key,
        signers.stream().map(signer -> new Member(signer, U64.ZERO, 0, null)).toList(),
        List.of(),
        threshold,
        timeLockSeconds,
        U64.ZERO,
        U64.ZERO);
  }

  /** Refuses the key of a policy that has been removed. */
  public static Consensus consensusWithKey(Account account, Bytes32 key) {
    return Stream.concat(
            Stream.of(account.settings()),
            account.policies().stream().map(Account.Policy::consensus))
        .filter(each -> each.key().equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.NOT_FOUND, "account " + account.name() + " has no consensus " + key));
  }

  /** Applies the actions in order. Only the end result has to hold together. */
  static Account change(Account account, List<SettingsAction> actions, long now) {
    List<Signer> signers =
        new ArrayList<>(account.settings().members().stream().map(Member::signer).toList());
    Set<Bytes32> removed = new HashSet<>();
    int threshold = account.settings().threshold();
    long timeLock = account.settings().timeLockSeconds();
    boolean reseated = false;
    Account changed = account;
    for (SettingsAction action : actions) {
      if (action instanceof SettingsAction.AddSigner add) {
        signers.add(add.signer());
        if (changed.version() == 1 && add.signer().type() != Signer.Type.NATIVE) {
          throw new Refusal(
              ErrorCode.MIGRATION_REQUIRED,
              "migrate the account to version 2 before adding an external signer");
        }
      } else if (action instanceof SettingsAction.RemoveSigner remove) {
        if (!signers.removeIf(signer -> signer.key().equals(remove.key()))) {
          throw new Refusal(
              ErrorCode.UNKNOWN_SIGNER, "there is no signer " + remove.key() + " to remove");
        }
        removed.add(remove.key());
      } else if (action instanceof SettingsAction.SetThreshold set) {
        threshold = set.threshold();
      } else if (action instanceof SettingsAction.SetTimeLock set) {
        timeLock = set.seconds();
      } else {
        changed = changeOther(changed, action, now);
        continue;
      }
      reseated = true;
    }
    return reseated
        ? with(changed, 0, reseat(account.settings(), signers, removed, threshold, timeLock))
        : changed;
  }

  private static Account changeOther(Account account, SettingsAction action, long now) {
    List<Account.Policy> policies = new ArrayList<>(account.policies());
    long lastId = account.lastPolicyId();
    if (action instanceof SettingsAction.CreatePolicy create) {
      PolicyTerms terms = create.terms();
      lastId++;
      Consensus consensus =
          newConsensus(
              OperationDigests.policyKey(account.settings().key(), lastId),
              terms.signers(),
              terms.threshold(),
              terms.timeLockSeconds());
      policies.add(
          new Account.Policy(
              lastId, terms, consensus, U64.ZERO, terms.startsAt() == 0 ? now : terms.startsAt()));
    } else if (action instanceof SettingsAction.UpdatePolicy update) {
      Account.Policy old = account.policy(update.id());
      PolicyTerms terms = update.terms();
      Consensus consensus =
          reseat(
              old.consensus(),
              terms.signers(),
              Set.of(),
              terms.threshold(),
              terms.timeLockSeconds());
      policies.set(policies.indexOf(old), PolicyRules.update(old, terms, consensus, now));
    } else if (action instanceof SettingsAction.RemovePolicy remove) {
      policies.remove(account.policy(remove.id()));
    }
    return new Account(
        account.name(),
        account.vault(),
        action instanceof SettingsAction.MigrateToV2 ? 2 : account.version(),
        account.settings(),
        policies,
        lastId);
  }

  /**
   * A key keeps its nonce and counter through removal and return. Every earlier transaction goes
   * stale.
   */
  private static Consensus reseat(
      Consensus old, List<Signer> signers, Set<Bytes32> removed, int threshold, long timeLock) {
    Map<Bytes32, Member> known = new TreeMap<>();
    Stream.concat(old.formerMembers().stream(), old.members().stream())
        .forEach(member -> known.put(member.key(), member));
    List<Member> members = new ArrayList<>();
    for (Signer signer : signers) {
      Member before = known.getOrDefault(signer.key(), new Member(signer, U64.ZERO, 0, null));
      boolean stays = !removed.contains(signer.key()) && before.signer().type() == signer.type();
      members.add(
          new Member(signer, before.nonce(), before.counter(), stays ? before.session() : null));
    }
    members.forEach(member -> known.remove(member.key()));
    List<Member> former = known.values().stream().map(member -> withSession(member, null)).toList();
    return new Consensus(
        old.key(),
        members,
        former,
        threshold,
        timeLock,
        old.transactionIndex(),
        old.transactionIndex());
  }

  static Member withSession(Member member, Member.@Nullable Session session) {
    return new Member(member.signer(), member.nonce(), member.counter(), session);
  }

  static Account with(Account account, long policyId, Consensus consensus) {
    if (policyId == 0) {
      return new Account(
          account.name(),
          account.vault(),
          account.version(),
          consensus,
          account.policies(),
          account.lastPolicyId());
    }
    Account.Policy old = account.policy(policyId);
    return with(
        account,
        new Account.Policy(policyId, old.terms(), consensus, old.spent(), old.periodStart()));
  }

  static Account with(Account account, Account.Policy policy) {
    List<Account.Policy> policies =
        account.policies().stream().map(each -> each.id() == policy.id() ? policy : each).toList();
    return new Account(
        account.name(),
        account.vault(),
        account.version(),
        account.settings(),
        policies,
        account.lastPolicyId());
  }

  static Consensus with(Consensus consensus, Collection<Member> changed, U64 transactionIndex) {
    Map<Bytes32, Member> members = new TreeMap<>();
    Stream.concat(consensus.members().stream(), changed.stream())
        .forEach(member -> members.put(member.key(), member));
    return new Consensus(
        consensus.key(),
        List.copyOf(members.values()),
        consensus.formerMembers(),
        consensus.threshold(),
        consensus.timeLockSeconds(),
        transactionIndex,
        consensus.staleIndex());
  }

  /**
   * After a restore that lost up to this many operations. Each raised a nonce or an index by at
   * most one, so this passes all that they used. It also ends what they may have ended, and spends
   * what they may have spent.
   */
  public static Account afterLosing(Account account, long operations, long now) {
    List<Account.Policy> policies =
        account.policies().stream()
            .map(
                policy ->
                    new Account.Policy(
                        policy.id(),
                        policy.terms(),
                        skip(policy.consensus(), operations),
                        U64.MAX,
                        now))
            .toList();
    // One operation can create many policies.
    long lastPolicyId = Math.min(account.lastPolicyId() + 255 * operations, Checks.MAX_U32 / 2);
    return new Account(
        account.name(),
        account.vault(),
        account.version(),
        skip(account.settings(), operations),
        policies,
        Math.max(lastPolicyId, account.lastPolicyId()));
  }

  private static Consensus skip(Consensus consensus, long operations) {
    UnaryOperator<List<Member>> advance =
        members ->
            members.stream()
                .map(
                    member ->
                        new Member(
                            member.signer(),
                            member.nonce().saturatingPlus(operations),
                            member.counter(),
                            null))
                .toList();
    U64 index = consensus.transactionIndex().saturatingPlus(operations);
    return new Consensus(
        consensus.key(),
        advance.apply(consensus.members()),
        advance.apply(consensus.formerMembers()),
        consensus.threshold(),
        consensus.timeLockSeconds(),
        index,
        index);
  }
}
