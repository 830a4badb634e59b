package dev.quorate.server.internal.account;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.internal.TransactionFacts;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Ed25519PublicKey;
import java.util.List;
import org.junit.jupiter.api.Test;

/** One proof proposes and approves, and the last approval can execute. */
class LastApprovalTest extends PaymentTest {
  private Operation.Execute proposed(Payload payload) {
    U64 index = team.state().settings().nextIndex();
    client.send(signed(0, new Operation.Propose(index, payload, true), 0));
    return new Operation.Execute(index, payload);
  }

  private AccountRequest lastApproval(Operation.Execute of, int signer) {
    return signed(0, new Operation.ApproveAndExecute(of.index(), of.payload()), signer);
  }

  @Test
  void twoProofsMakeOnePaymentAndNeitherCanBeUsedAsAnother() {
    Operation.Execute payment = proposed(payment(SOL));
    AccountRequest last = lastApproval(payment, 1);
    AccountRequest onlyApproval = signed(0, Team.approval(payment), 1);

    team.refuses(ErrorCode.ALREADY_EXISTS, lastApproval(payment, 0));
    team.refuses(
        ErrorCode.INVALID_SIGNATURE,
        new AccountRequest(NAME, 0, last.operation(), onlyApproval.proofs(), null, null));
    assertThat(provider.calls()).doesNotContain("simulateTransaction");
    assertThat(client.send(last).execution()).isPresent();

    team.refuses(ErrorCode.STALE_NONCE, last);
    team.refuses(ErrorCode.INVALID_STATE, lastApproval(payment, 2));
    chain.advance(2);
    assertThat(chain.balanceOf(payee)).isEqualTo(SOL);
    TransactionFacts facts = entryOf(payment).facts();
    assertThat(facts.proposer()).contains(team.people.get(0).key());
    assertThat(facts.createdAt().orElseThrow().getEpochSecond())
        .isEqualTo(clock.instant().getEpochSecond());
  }

  @Test
  void theApprovalCountsEvenIfThePaymentCannotRunAndTheReasonIsKept() {
    Operation.Execute payment = proposed(payment(11 * SOL));

    assertThat(client.send(lastApproval(payment, 1)).execution()).isEmpty();

    assertThat(statusOf(payment)).isEqualTo(Status.APPROVED);
    assertThat(entryOf(payment).facts().notExecuted().orElseThrow()).contains("too little SOL");
    assertThat(auditLog()).contains("approved, but not executed").doesNotContain("vault signature");
    chain.fund(vault, 2 * SOL);
    client.send(signed(0, payment, 2));
    assertThat(entryOf(payment).facts().notExecuted()).isEmpty();
    assertThat(node.installation().proveAudit().proofs()).isEqualTo(3);
  }

  @Test
  void aChangeOfSettingsRunsSoTooAndTheAuditAcceptsTheNewSeats() {
    client.send(
        lastApproval(
            proposed(new Payload.Settings(List.of(new SettingsAction.SetThreshold(3)))), 1));
    Operation.Execute payment = proposed(payment(SOL));
    client.send(lastApproval(payment, 1));

    assertThat(statusOf(payment)).isEqualTo(Status.ACTIVE);
    assertThat(node.installation().proveAudit().proofs()).isEqualTo(4);
  }

  @Test
  void aRevokedProposersApprovalDoesNotCompleteTheQuorum() {
    Operation.Execute payment = proposed(payment(SOL));
    node.installation()
        .keys()
        .revoke(Ed25519PublicKey.fromBytes(team.people.get(0).key().toBytes()), true);

    assertThat(client.send(lastApproval(payment, 1)).execution()).isEmpty();
    assertThat(client.send(lastApproval(payment, 2)).execution()).isPresent();
  }
}
