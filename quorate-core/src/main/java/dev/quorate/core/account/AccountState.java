package dev.quorate.core.account;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Account} with the rest of what its rules need. Immutable. It is no record, so that it
 * can gain a member without breaking a record pattern.
 */
public final class AccountState {
  /** 0.01 SOL. */
  private static final U64 DEFAULT_PRIORITY_FEE_CAP = U64.of(10_000_000);

  private final Account account;
  private final U64 priorityFeeCap;
  private final AddressBook book;
  private final Map<Long, FeeBudget> feeBudgets = new HashMap<>();
  private final Map<Long, Set<Bytes32>> waivers = new HashMap<>();

  /** Takes only what belongs to the account's policies and passkeys. */
  private AccountState(
      Account account,
      U64 priorityFeeCap,
      AddressBook book,
      Map<Long, FeeBudget> budgets,
      Map<Long, Set<Bytes32>> waived) {
    this.account = account;
    this.priorityFeeCap = priorityFeeCap;
    this.book = book;
    waivers.put(0L, passkeysAmong(waived.get(0L), account.settings()));
    for (Account.Policy policy : account.policies()) {
      feeBudgets.put(policy.id(), budgets.getOrDefault(policy.id(), FeeBudget.DEFAULT));
      waivers.put(policy.id(), passkeysAmong(waived.get(policy.id()), policy.consensus()));
    }
  }

  /** As a new account has it: with the default fee limits, and nothing waived. */
  public static AccountState of(Account account) {
    return new AccountState(
        account, DEFAULT_PRIORITY_FEE_CAP, AddressBook.EMPTY, Map.of(), Map.of());
  }

  public Account account() {
    return account;
  }

  /** The most, in lamports, that one Solana transaction may pay for priority. */
  public U64 priorityFeeCap() {
    return priorityFeeCap;
  }

  public AddressBook book() {
    return book;
  }

  public FeeBudget feeBudget(long policyId) {
    return Objects.requireNonNull(feeBudgets.get(account.policy(policyId).id()));
  }

  /**
   * The passkeys that may sign without verifying their users, or in another site's frame. No
   * operation grants that: only a seat that was stored without the rule has it.
   *
   * @param policyId 0 for the settings
   */
  public Set<Bytes32> waivedPasskeys(long policyId) {
    return waivers.getOrDefault(policyId, Set.of());
  }

  /** A budget ends with its policy, and a waiver with its seat. */
  public AccountState with(Account changed) {
    return new AccountState(changed, priorityFeeCap, book, feeBudgets, waivers);
  }

  public AccountState withPriorityFeeCap(U64 lamports) {
    return new AccountState(account, lamports, book, feeBudgets, waivers);
  }

  public AccountState withBook(AddressBook changed) {
    return new AccountState(account, priorityFeeCap, changed, feeBudgets, waivers);
  }

  public AccountState withFeeBudget(long policyId, FeeBudget budget) {
    return new AccountState(
        account, priorityFeeCap, book, plus(feeBudgets, policyId, budget), waivers);
  }

  public AccountState withWaivedPasskeys(long policyId, Set<Bytes32> keys) {
    return new AccountState(
        account, priorityFeeCap, book, feeBudgets, plus(waivers, policyId, keys));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AccountState that
        && account.equals(that.account)
        && priorityFeeCap.equals(that.priorityFeeCap)
        && book.equals(that.book)
        && feeBudgets.equals(that.feeBudgets)
        && waivers.equals(that.waivers);
  }

  @Override
  public int hashCode() {
    return Objects.hash(account, priorityFeeCap, book, feeBudgets, waivers);
  }

  @Override
  public String toString() {
    return "AccountState[%s, priorityFeeCap=%s, %s, feeBudgets=%s, waivers=%s]"
        .formatted(account, priorityFeeCap, book, feeBudgets, waivers);
  }

  private static Set<Bytes32> passkeysAmong(@Nullable Set<Bytes32> keys, Consensus consensus) {
    if (keys == null || keys.isEmpty()) {
      return Set.of();
    }
    return consensus.members().stream()
        .filter(member -> member.signer().type() == Signer.Type.P256_WEBAUTHN)
        .map(Member::key)
        .filter(keys::contains)
        .collect(Collectors.toUnmodifiableSet());
  }

  private static <T> Map<Long, T> plus(Map<Long, T> map, long policyId, T value) {
    Map<Long, T> copy = new HashMap<>(map);
    copy.put(policyId, value);
    return copy;
  }
}
