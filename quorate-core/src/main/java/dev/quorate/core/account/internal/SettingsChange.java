package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An account part of the way through a list of settings actions. */
final class SettingsChange {
  private final long now;
  private final List<Signer> signers;
  private final Set<Bytes32> removed = new HashSet<>();
  private int threshold;
  private long timeLock;
  private boolean reseated;

  /** With every change but those to the settings' own seats, which wait for the end. */
  private AccountState state;

  private SettingsChange(AccountState state, long now) {
    this.state = state;
    this.now = now;
    Consensus settings = state.account().settings();
    signers = new ArrayList<>(settings.members().stream().map(Member::signer).toList());
    threshold = settings.threshold();
    timeLock = settings.timeLockSeconds();
  }

  /** Applies the actions in order. Only the end result has to hold together. */
  static AccountState apply(AccountState state, List<SettingsAction> actions, long now) {
    SettingsChange change = new SettingsChange(state, now);
    actions.forEach(change::take);
    return change.result();
  }

  private AccountState result() {
    if (!reseated) {
      return state;
    }
    Set<Bytes32> waived = new HashSet<>(state.waivedPasskeys(0));
    waived.removeAll(removed);
    Consensus settings = reseat(account().settings(), signers, removed, threshold, timeLock);
    return state.with(Accounts.with(account(), 0, settings)).withWaivedPasskeys(0, waived);
  }

  private Account account() {
    return state.account();
  }

  private void take(SettingsAction action) {
    if (action instanceof SettingsAction.AddSigner add) {
      signers.add(add.signer());
      if (account().version() == 1 && add.signer().type() != Signer.Type.NATIVE) {
        throw new Refusal(
            ErrorCode.MIGRATION_REQUIRED,
            "migrate the account to version 2 before adding an external signer");
      }
    } else if (action instanceof SettingsAction.RemoveSigner remove) {
      requireFound(remove.key(), leaveSettings(remove.key()));
    } else if (action instanceof SettingsAction.RemoveEverywhere remove) {
      boolean inPolicies = leavePolicies(remove.key());
      requireFound(remove.key(), leaveSettings(remove.key()) || inPolicies);
    } else if (action instanceof SettingsAction.SetThreshold set) {
      threshold = set.threshold();
    } else if (action instanceof SettingsAction.SetTimeLock set) {
      timeLock = set.seconds();
    } else {
      takeOther(action);
      return;
    }
    reseated = true;
  }

  private void takeOther(SettingsAction action) {
    if (action instanceof SettingsAction.CreatePolicy create) {
      createPolicy(create.terms());
    } else if (action instanceof SettingsAction.UpdatePolicy update) {
      updatePolicy(account().policy(update.id()), update.terms());
    } else if (action instanceof SettingsAction.RemovePolicy remove) {
      removePolicy(account().policy(remove.id()));
    } else if (action instanceof SettingsAction.SetFeeBudget set) {
      state = FeeRules.update(state, set, now);
    } else if (action instanceof SettingsAction.SetPriorityFeeCap set) {
      state = state.withPriorityFeeCap(set.lamports());
    } else if (action instanceof SettingsAction.SetName set) {
      state = state.withBook(state.book().with(set.entry()));
    } else if (action instanceof SettingsAction.RemoveName remove) {
      state = state.withBook(state.book().without(remove.kind(), remove.key()));
    } else if (action instanceof SettingsAction.RequireUserVerification) {
      endWaivers(0);
      account().policies().forEach(policy -> endWaivers(policy.id()));
    } else {
      Account old = account();
      state =
          state.with(
              new Account(
                  old.name(), old.vault(), 2, old.settings(), old.policies(), old.lastPolicyId()));
    }
  }

  private boolean leaveSettings(Bytes32 key) {
    removed.add(key);
    return signers.removeIf(signer -> signer.key().equals(key));
  }

  private boolean leavePolicies(Bytes32 key) {
    List<Account.Policy> seats = Accounts.policiesOf(account(), key);
    for (Account.Policy policy : seats) {
      PolicyTerms terms = policy.terms();
      List<Signer> rest =
          terms.signers().stream().filter(signer -> !signer.key().equals(key)).toList();
      if (canAct(rest, terms.threshold())) {
        updatePolicy(
            policy,
            new PolicyTerms(
                terms.rule(),
                rest,
                terms.threshold(),
                terms.timeLockSeconds(),
                terms.startsAt(),
                terms.expiresAt()));
      } else {
        removePolicy(policy);
      }
    }
    return !seats.isEmpty();
  }

  private void createPolicy(PolicyTerms terms) {
    long id = account().lastPolicyId() + 1;
    Consensus consensus =
        Accounts.newConsensus(
            OperationDigests.policyKey(account().settings().key(), id),
            terms.signers(),
            terms.threshold(),
            terms.timeLockSeconds());
    List<Account.Policy> policies = new ArrayList<>(account().policies());
    policies.add(
        new Account.Policy(
            id, terms, consensus, U64.ZERO, terms.startsAt() == 0 ? now : terms.startsAt()));
    state = state.with(Accounts.with(account(), account().settings(), policies, id));
  }

  private void updatePolicy(Account.Policy old, PolicyTerms terms) {
    Consensus consensus =
        reseat(
            old.consensus(), terms.signers(), Set.of(), terms.threshold(), terms.timeLockSeconds());
    state = state.with(Accounts.with(account(), PolicyRules.update(old, terms, consensus, now)));
  }

  private void removePolicy(Account.Policy policy) {
    List<Account.Policy> rest =
        account().policies().stream().filter(each -> each.id() != policy.id()).toList();
    state =
        state.with(Accounts.with(account(), account().settings(), rest, account().lastPolicyId()));
  }

  /** Votes and session keys that may have been made under a waiver end with it. */
  private void endWaivers(long policyId) {
    Consensus old = account().consensus(policyId);
    Set<Bytes32> waived = state.waivedPasskeys(policyId);
    if (!waived.isEmpty()) {
      state = state.withWaivedPasskeys(policyId, Set.of());
      List<Member> members =
          old.members().stream()
              .map(each -> waived.contains(each.key()) ? newSeat(each.signer(), each) : each)
              .toList();
      state =
          state.with(
              Accounts.with(
                  account(),
                  policyId,
                  allStale(
                      old, members, old.formerMembers(), old.threshold(), old.timeLockSeconds())));
    }
  }

  /** A key keeps its nonce and counter through removal and return, and nothing else. */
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
          stays
              ? new Member(signer, before.nonce(), before.counter(), before.session())
              : newSeat(signer, before));
    }
    members.forEach(member -> known.remove(member.key()));
    List<Member> former =
        known.values().stream().map(member -> newSeat(member.signer(), member)).toList();
    return allStale(old, members, former, threshold, timeLock);
  }

  private static Member newSeat(Signer signer, Member before) {
    return new Member(signer, before.nonce(), before.counter(), null);
  }

  private static Consensus allStale(
      Consensus old, List<Member> members, List<Member> former, int threshold, long timeLock) {
    return new Consensus(
        old.key(),
        members,
        former,
        threshold,
        timeLock,
        old.transactionIndex(),
        old.transactionIndex());
  }

  private static boolean canAct(List<Signer> signers, int threshold) {
    return Stream.of(Permission.values())
        .allMatch(
            permission ->
                signers.stream().filter(signer -> signer.may(permission)).count()
                    >= (permission == Permission.VOTE ? threshold : 1));
  }

  private static void requireFound(Bytes32 key, boolean found) {
    if (!found) {
      throw new Refusal(ErrorCode.UNKNOWN_SIGNER, "there is no signer " + key + " to remove");
    }
  }
}
