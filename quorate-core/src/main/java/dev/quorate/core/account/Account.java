package dev.quorate.core.account;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.SolanaAddress;
import java.util.List;
import java.util.stream.Stream;

/**
 * A smart account.
 *
 * @param vault the key that signs what the account approves
 * @param version 1 holds native signers only; 2 holds any
 * @param lastPolicyId policy ids are never reused
 */
public record Account(
    String name,
    Ed25519PublicKey vault,
    int version,
    Consensus settings,
    List<Policy> policies,
    long lastPolicyId) {
  public static final int MAX_POLICIES = 32;

  /**
   * A policy with its state.
   *
   * @param spent within the period that began at {@code periodStart}, in Unix seconds
   */
  public record Policy(
      long id, PolicyTerms terms, Consensus consensus, U64 spent, long periodStart) {}

  public Account {
    requireName(name);
    Checks.inRange("an account's version", version, 1, 2);
    Checks.inRange("the number of policies", policies.size(), 0, MAX_POLICIES);
    policies = List.copyOf(policies);
    Stream<Member> everyone =
        Stream.concat(Stream.of(settings), policies.stream().map(Policy::consensus))
            .flatMap(each -> each.members().stream());
    if (version == 1 && everyone.anyMatch(member -> member.signer().type() != Signer.Type.NATIVE)) {
      throw new Refusal(
          ErrorCode.MIGRATION_REQUIRED,
          "a version 1 account holds native signers only; migrate it to version 2 first");
    }
  }

  public static String requireName(String name) {
    if (!name.matches("[a-z0-9][a-z0-9_-]{0,63}")) {
      throw Refusal.invalid(
          "an account's name is 1 to 64 of a-z, 0-9, _ and -, and starts with a letter or digit");
    }
    return name;
  }

  public SolanaAddress vaultAddress() {
    return new SolanaAddress(Bytes32.fromBytes(vault.toBytes()));
  }

  /** The settings' for id 0, and otherwise a policy's. */
  public Consensus consensus(long policyId) {
    return policyId == 0 ? settings : policy(policyId).consensus();
  }

  /** Refuses the key of a policy that has been removed. */
  public Consensus consensusWithKey(Bytes32 key) {
    return Stream.concat(Stream.of(settings), policies.stream().map(Policy::consensus))
        .filter(each -> each.key().equals(key))
        .findFirst()
        .orElseThrow(
            () -> new Refusal(ErrorCode.NOT_FOUND, "account " + name + " has no consensus " + key));
  }

  public Policy policy(long id) {
    return policies.stream()
        .filter(policy -> policy.id() == id)
        .findFirst()
        .orElseThrow(
            () -> new Refusal(ErrorCode.NOT_FOUND, "account " + name + " has no policy " + id));
  }
}
