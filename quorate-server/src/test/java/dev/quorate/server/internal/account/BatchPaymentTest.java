package dev.quorate.server.internal.account;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.setup.Backups;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A batch is one decision, and each of its parts pays at most once. */
class BatchPaymentTest extends PaymentTest {
  private Payload.Batch batch(long... sol) {
    return new Payload.Batch(LongStream.of(sol).mapToObj(each -> payment(each * SOL)).toList());
  }

  private static Operation.Execute part(Operation.Execute batch, int number) {
    return new Operation.Execute(
        batch.index().saturatingPlus(number),
        ((Payload.Batch) batch.payload()).parts().get(number - 1));
  }

  /** Runs a batch of which the node takes only the first part, until the others have expired. */
  private Operation.Execute partlyPaid(Payload.Batch batch) {
    provider.on(
        "sendTransaction",
        (call, upstream) ->
            provider.callsTo("sendTransaction") == 1
                ? upstream.apply(call)
                : Json.parse("{\"result\":\"taken\"}"));
    // The server's own rounds stop at their first call, so the parts are sent in order.
    provider.on("getEpochInfo", "{'result':null}");
    Operation.Execute whole = pay(batch);
    provider.behave("getEpochInfo");
    chain.expireSent();
    await(State.LANDED, part(whole, 1));
    for (int number = 2; number <= batch.parts().size(); number++) {
      await(State.EXPIRED, part(whole, number));
    }
    provider.behave();
    return whole;
  }

  @Test
  void twoProofsPayEveryPartAndTheHistoryShowsEach() {
    Operation.Execute whole = new Operation.Execute(U64.of(1), batch(1, 2, 3));
    client.send(signed(0, new Operation.Propose(whole.index(), whole.payload(), true), 2));
    client.send(signed(0, new Operation.ApproveAndExecute(whole.index(), whole.payload()), 0));
    chain.finalizeSent();

    for (int number = 1; number <= 3; number++) {
      await(State.LANDED, part(whole, number));
      HistoryEntry entry = entryOf(part(whole, number));
      assertThat(entry.facts().partOf()).contains(whole.index());
      assertThat(entry.facts().proposer()).contains(team.people.get(2).key());
      HistoryEntry.Outcome outcome = entry.outcome().orElseThrow();
      assertThat(outcome.explorerUrl())
          .contains("https://explorer.solana.com/tx/" + outcome.transactionId().orElseThrow());
    }
    team.refuses(ErrorCode.INVALID_STATE, signed(0, whole, 0));
    assertThat(chain.balanceOf(payee)).isEqualTo(6 * SOL);
    assertThat(warningsAbout(batch(4, 2)))
        .singleElement()
        .asString()
        .contains("repeats transaction 3");
    assertThat(node.installation().proveAudit().proofs()).isEqualTo(2);
  }

  @Test
  void onePartThatWouldFailKeepsAllFromRunning() {
    Operation.Execute whole = approved(batch(1, 11));

    assertThat(team.refuses(ErrorCode.SIMULATION_FAILED, signed(0, whole, 0)))
        .hasMessageContaining("part 2: nothing was signed");
    assertThat(statusOf(whole)).isEqualTo(Status.APPROVED);
    assertThat(auditLog()).doesNotContain("vault signature");
  }

  @Test
  void runningItAgainPaysOnlyThePartsThatExpiredAndWereNotCancelledOrRun() {
    Operation.Execute whole = partlyPaid(batch(1, 2, 8, 4));
    assertThat(client.warnings(AccountRequest.of(NAME, 0, whole))).isEmpty();

    client.send(signed(0, cancellation(part(whole, 3)), 0));
    client.send(signed(0, cancellation(part(whole, 3)), 1));
    client.send(signed(0, part(whole, 2), 2));
    client.send(signed(0, whole, 2));
    chain.finalizeSent();

    team.refuses(ErrorCode.INVALID_STATE, signed(0, whole, 2));
    assertThat(chain.balanceOf(payee)).isEqualTo(7 * SOL);
    assertThat(node.installation().proveAudit().proofs()).isEqualTo(6);
  }

  @Test
  void anExpiredPartNeedsItsApprovalsStillToCount() {
    Operation.Execute whole = partlyPaid(batch(1, 2));

    node.installation()
        .keys()
        .revoke(Ed25519PublicKey.fromBytes(team.people.get(1).key().toBytes()), true);

    team.refuses(ErrorCode.KEY_REVOKED, signed(0, whole, 0));
    team.refuses(ErrorCode.KEY_REVOKED, signed(0, part(whole, 2), 0));
  }

  @Test
  void aRestorePutsAnOpenBatchInDoubtAndSkipsTheIndexesOfALostOne() {
    Operation.Execute open = approved(batch(1, 2));
    Backups backups = new Backups(node.config(), clock);
    backups.backup(temp.resolve("old.db"));
    client.send(signed(0, open, 0));
    client.send(
        signed(
            0,
            new Operation.Propose(U64.of(4), batch(LongStream.rangeClosed(3, 60).toArray()), false),
            0));
    U64 used = team.state().settings().transactionIndex();
    node.close();

    node.loseStore();
    backups.restoreFrom(temp.resolve("old.db"), false);
    node.start();

    assertThat(team.refuses(ErrorCode.INVALID_STATE, signed(0, open, 0)))
        .hasMessageContaining("may have been paid");
    assertThat(warningsAbout(payment(2 * SOL)))
        .last()
        .asString()
        .contains("transaction 1", "may have been paid");
    assertThat(team.state().settings().nextIndex()).isGreaterThan(used);
    assertThat(List.of(part(open, 1), part(open, 2)))
        .allSatisfy(each -> team.refuses(ErrorCode.NOT_FOUND, signed(0, each, 0)));
  }
}
