package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.account.internal.MemoryAccount.payment;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import java.util.List;
import org.junit.jupiter.api.Test;

class RemovalTest {
  private static final int VOTE_ONLY = 2;

  private final Holder owner = Holder.of(Signer.Type.NATIVE, 1);
  private final Holder leaver = Holder.of(Signer.Type.NATIVE, 2);
  private final Holder clerk = Holder.of(Signer.Type.NATIVE, 3);
  private final MemoryAccount account = new MemoryAccount(1, List.of(owner, leaver));
  private final SettingsAction remove = new SettingsAction.RemoveSigner(leaver.key());
  private final SettingsAction everywhere = new SettingsAction.RemoveEverywhere(leaver.key());

  RemovalTest() {
    account.change(owner, policy(1, leaver, clerk), policy(2, leaver, clerk), policy(1, clerk));
  }

  @Test
  void votersReadOfEachSeatThatARemovedSignerKeeps() {
    assertThat(consequences(remove)).containsExactly(keeps(1), keeps(2));
    assertThat(consequences(remove, new SettingsAction.RemovePolicy(1))).containsExactly(keeps(2));
    assertThat(consequences(remove, new SettingsAction.AddSigner(leaver.signer()))).isEmpty();
    assertThat(consequences(remove, remove))
        .singleElement()
        .asString()
        .startsWith("WARNING: this cannot run");
    assertThat(consequences(everywhere, policy(1, leaver)))
        .containsExactly(
            "The signer " + leaverInWords() + " leaves policy 1",
            "Policy 2 is removed",
            keeps(4),
            "The new policy 4 may also spend up to 0.02 SOL on fees and rent every day");
  }

  @Test
  void removingEverywhereTakesEverySeatAndLowersNoThreshold() {
    account.run(1, payment(60), clerk);
    Operation approved = account.approve(1, payment(1), leaver);
    Operation untouched = account.approve(3, payment(1), clerk);
    Operation removal = account.approve(0, new Payload.Settings(List.of(everywhere)), owner);
    account.change(owner, policy(1, leaver, clerk), policy(1, leaver, clerk.withMask(VOTE_ONLY)));

    account.apply(removal, owner);

    assertThat(account.state.policies()).map(Account.Policy::id).containsExactly(1L, 3L, 4L);
    for (long policyId : List.of(0L, 1L, 4L)) {
      assertRefused(ErrorCode.UNKNOWN_SIGNER, () -> account.run(policyId, payment(1), leaver));
    }
    assertThat(account.state.policy(1).terms().signers()).containsExactly(clerk.signer());
    assertRefused(ErrorCode.STALE_PROPOSAL, () -> account.apply(1, approved, List.of(clerk)));
    assertRefused(ErrorCode.POLICY_REFUSED, () -> account.run(1, payment(41), clerk));
    account.apply(3, untouched, List.of(clerk));
  }

  @Test
  void anEarlierProposalCannotSeatAgainSomeoneWhoWasOnlyInPolicies() {
    Operation reseat = account.approve(0, new Payload.Settings(List.of(policy(1, clerk))), owner);
    SettingsAction dismissal = new SettingsAction.RemoveEverywhere(clerk.key());

    account.change(owner, dismissal);

    assertRefused(ErrorCode.STALE_PROPOSAL, () -> account.apply(reseat, owner));
    assertRefused(ErrorCode.UNKNOWN_SIGNER, () -> account.change(owner, dismissal));
  }

  private static SettingsAction policy(int threshold, Holder... holders) {
    PolicyTerms.Rule limit = new PolicyTerms.SpendingLimit(null, U64.of(100), 100, List.of());
    return new SettingsAction.CreatePolicy(
        new PolicyTerms(limit, Holder.signers(List.of(holders)), threshold, 0, 0, 0));
  }

  private String keeps(int policyId) {
    return "WARNING: the signer %s keeps its seat in policy %d, and can still act under it"
        .formatted(leaverInWords(), policyId);
  }

  private String leaverInWords() {
    return Names.NONE.signer(leaver.signer());
  }

  private List<String> consequences(SettingsAction... actions) {
    return new Payload.Settings(List.of(actions))
        .inWordsFor(account.state).stream()
            .skip(actions.length)
            .filter(line -> !line.startsWith("Afterwards"))
            .toList();
  }
}
