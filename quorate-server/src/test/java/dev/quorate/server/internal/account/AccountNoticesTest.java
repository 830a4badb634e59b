package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.internal.Phrases;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.testing.Inbox;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AccountNoticesTest extends PaymentTest {
  private Inbox inbox;

  @Override
  String moreConfig() {
    inbox = closeLater(new Inbox(temp, "finance"));
    return inbox.config("scopes = ['vault:treasury']")
        + "[console]\norigin = 'https://quorate.example.com'\n";
  }

  @Test
  void aPaymentIsToldFromItsProposalToTheChainsVerdict() {
    Operation.Execute payment = approved(payment(SOL));

    JsonNode waiting = inbox.next("proposal.waiting").data();
    assertThat(waiting.get("summary").asText())
        .isEqualTo(
            "Transaction 1 of treasury is waiting for approval: 0 approved so far, 2 needed.");
    assertThat(waiting.get("words").toString()).contains("1 SOL", payee.toString());
    assertThat(waiting.get("url").asText()).isEqualTo("https://quorate.example.com/#/approvals");
    assertThat(waiting.get("voters").asInt()).isEqualTo(3);
    assertThat(inbox.next("proposal.voted").data().get("approvals").asInt()).isEqualTo(1);
    assertThat(inbox.next("proposal.ready").summary()).endsWith("waits to be executed.");

    provider.dropSends();
    client.send(signed(0, payment, 0));
    inbox.next("proposal.executed");
    chain.expireSent();
    assertThat(lookAt(payment)).isEqualTo(State.EXPIRED);
    assertThat(inbox.next("payment.expired").data().get("status").asText()).isEqualTo("APPROVED");

    provider.behave();
    client.send(signed(0, payment, 0));
    inbox.next("proposal.executed");
    chain.finalizeSent();
    JsonNode landed = inbox.next("payment.landed").data();
    assertThat(landed.get("signature").asText())
        .isEqualTo(Base58.encode(client.execution(NAME, 0, payment.index()).signature().toBytes()));
    assertThat(landed.get("policy_id").asText()).isEqualTo("0");

    provider.dropSends();
    pay(payment(6 * SOL));
    pay(payment(7 * SOL));
    inbox.next("proposal.executed");
    inbox.next("proposal.executed");
    provider.skipPreflight();
    eventually(
        "both are in a block",
        () -> {
          chain.advance(2);
          return chain.balanceOf(vault) + chain.balanceOf(payee) == 10 * SOL - 3 * 5000;
        });
    chain.finalizeSent();
    Map<String, JsonNode> verdicts =
        Stream.generate(inbox::next).limit(2).collect(toMap(Inbox.Post::type, Inbox.Post::data));
    assertThat(verdicts).containsOnlyKeys("payment.landed", "payment.failed");
    assertThat(verdicts.get("payment.failed").at("/words/0").asText())
        .startsWith("Reason: ")
        .contains("too little SOL");

    provider.dropSends();
    pay(payment(SOL / 2));
    inbox.next("proposal.executed");
    chain.outliveStatusCache();
    assertThat(inbox.next("payment.unknown").summary()).contains("before paying again");
  }

  @Test
  void aBatchIsToldOfAsAWholeAndEachRequestOnce() {
    Payload batch = new Payload.Batch(List.of(payment(SOL), payment(2 * SOL)));
    U64 index = team.state().settings().nextIndex();

    client.send(signed(0, new Operation.Propose(index, batch, true), 0));
    assertThat(inbox.next("proposal.waiting").summary()).endsWith("1 approved so far, 2 needed.");
    provider.dropSends();
    client.send(signed(0, new Operation.ApproveAndExecute(index, batch), 1));
    inbox.next("proposal.executed");
    chain.expireSent();
    Inbox.Post incomplete = inbox.next("payment.incomplete");
    assertThat(incomplete.summary()).contains("Transaction 1", "of its 2 parts, 0 landed");
    assertThat(incomplete.data().at("/words/1").asText()).startsWith("Part 2 is EXPIRED");

    provider.behave();
    client.send(signed(0, new Operation.Execute(index, batch), 0));
    assertThat(inbox.next("proposal.executed").summary()).endsWith("executed again.");
    eventually(
        "both are paid",
        () -> {
          chain.advance(2);
          return chain.balanceOf(payee) == 3 * SOL;
        });
    chain.finalizeSent();
    JsonNode landed = inbox.next("payment.landed").data();
    assertThat(landed.get("index").asText()).isEqualTo("1");
    assertThat(landed.get("parts").findValuesAsText("index")).containsExactly("2", "3");

    client.send(signed(0, new Operation.Propose(U64.of(4), payment(SOL), true), 0));
    inbox.next("proposal.waiting");
    provider.on("simulateTransaction", "not an answer");
    client.send(signed(0, new Operation.ApproveAndExecute(U64.of(4), payment(SOL)), 1));
    assertThat(inbox.next("proposal.ready").data().at("/words/0").asText())
        .startsWith("Not executed: ");
  }

  @Test
  void aBatchThatIsFoundToHaveLandedAfterARestoreIsNeverCalledIncomplete() {
    pay(new Payload.Batch(List.of(payment(SOL), payment(2 * SOL), payment(3 * SOL))));
    inbox.next("proposal.executed");
    Backups backups = new Backups(node.config(), clock);
    backups.backup(temp.resolve("old.db"));
    client.send(signed(0, new Operation.CreateTransaction(U64.of(5), payment(SOL)), 0));
    node.close();
    chain.finalizeSent();

    node.loseStore();
    backups.restoreFrom(temp.resolve("old.db"), false);
    node.start();

    inbox.next("store.restored");
    assertThat(inbox.next("payment.landed").data().get("parts")).hasSize(3);
  }

  @Test
  void settingsRejectionsAndCancellationsAreToldButNotDraftsRefusalsOrOtherVaults() {
    Team other = team.twin();
    other.propose(0, other.payment(SOL), List.of());
    client.send(signed(0, team.change(new SettingsAction.SetTimeLock(600)), 0, 1));
    assertThat(inbox.next("account.settings_changed").data().get("words").toString())
        .contains("time lock");

    Payload payload = payment(SOL);
    U64 index = team.state().settings().nextIndex();
    client.send(signed(0, new Operation.CreateTransaction(index, payload), 0));
    client.send(signed(0, new Operation.CreateProposal(index, true), 0));
    client.send(signed(0, new Operation.Activate(index, payload), 0));
    inbox.next("proposal.waiting");
    Operation reject = new Operation.Vote(index, payload, Operation.Choice.REJECT);
    client.send(signed(0, reject, 0));
    assertThat(inbox.next("proposal.voted").summary()).endsWith("2 needed, 1 against.");
    client.send(signed(0, reject, 1));
    inbox.next("proposal.rejected");

    Operation.Execute locked = approved(payload);
    inbox.next("proposal.waiting");
    inbox.next("proposal.voted");
    assertThat(inbox.next("proposal.ready").summary())
        .endsWith("can be executed from " + clock.instant().plusSeconds(600) + ".");
    team.refuses(ErrorCode.TIME_LOCKED, signed(0, locked, 0));
    client.send(signed(0, cancellation(locked), 0));
    assertThat(inbox.next("proposal.voted").summary()).endsWith("cancel it: 1 so far, 2 needed.");
    client.send(signed(0, cancellation(locked), 1));
    inbox.next("proposal.cancelled");

    List<Instruction> padded =
        new ArrayList<>(Collections.nCopies(25, new Memo("fine").toInstruction()));
    padded.add(new Instruction(payee, List.of(), Blob.fromHex("00")));
    team.propose(0, new Payload.Solana(padded), List.of());
    JsonNode words = inbox.next("proposal.waiting").data().get("words");
    assertThat(words.get(0).asText()).matches(Phrases::isWarning);
    assertThat(words.get(20).asText()).endsWith("more, not shown here");
  }
}
