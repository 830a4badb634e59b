package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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

  /** The settings', and then each policy's. */
  public static List<Consensus> consensuses(Account account) {
    return Stream.concat(
            Stream.of(account.settings()),
            account.policies().stream().map(Account.Policy::consensus))
        .toList();
  }

  /** Those in which this signer has a seat. */
  static List<Account.Policy> policiesOf(Account account, Bytes32 key) {
    return account.policies().stream()
        .filter(
            policy ->
                policy.consensus().members().stream().anyMatch(member -> member.key().equals(key)))
        .toList();
  }

  static Member withSession(Member member, Member.@Nullable Session session) {
    return new Member(member.signer(), member.nonce(), member.counter(), session);
  }

  static Account with(Account account, long policyId, Consensus consensus) {
    if (policyId == 0) {
      return with(account, consensus, account.policies(), account.lastPolicyId());
    }
    Account.Policy old = account.policy(policyId);
    return with(
        account,
        new Account.Policy(policyId, old.terms(), consensus, old.spent(), old.periodStart()));
  }

  static Account with(Account account, Account.Policy policy) {
    List<Account.Policy> policies =
        account.policies().stream().map(each -> each.id() == policy.id() ? policy : each).toList();
    return with(account, account.settings(), policies, account.lastPolicyId());
  }

  static Account with(
      Account account, Consensus settings, List<Account.Policy> policies, long lastPolicyId) {
    return new Account(
        account.name(), account.vault(), account.version(), settings, policies, lastPolicyId);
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
   * After a restore that lost up to this many changes. Each raised a nonce or an index by at most
   * one, so this passes all that they used. It also ends what they may have ended, and spends what
   * they may have spent.
   */
  public static AccountState afterLosing(AccountState state, long operations, long now) {
    Account account = state.account();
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
    Account skipped =
        with(
            account,
            skip(account.settings(), operations),
            policies,
            Math.max(lastPolicyId, account.lastPolicyId()));
    return FeeRules.useUpBudgets(state.with(skipped), now);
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
