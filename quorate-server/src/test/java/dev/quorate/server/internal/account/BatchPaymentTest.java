package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.client.account.internal.TransactionFacts;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.solana.Instruction;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.witness.Recovery;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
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
  void theClientWaitsLongerForABatchThanItsTimeOut() {
    Operation.Execute whole = approved(batch(LongStream.rangeClosed(11, 40).toArray()));
    Duration timeout = Duration.ofMillis(200);
    AccountClient hasty = new AccountClient(node.admin().withTimeout(timeout));
    provider.on(
        "simulateTransaction",
        (call, upstream) -> {
          LockSupport.parkNanos(timeout.multipliedBy(2).toNanos());
          return upstream.apply(call);
        });

    assertThat(hasty.preview(NAME, whole.payload()).error()).isPresent();
    assertRefused(ErrorCode.SIMULATION_FAILED, () -> hasty.send(signed(0, whole, 0)));
  }

  @Test
  void aListOfTheLargestBatchesEndsBeforeAClientWouldRefuseIt() {
    Instruction.Account again = new Instruction.Account(payee, false, true);
    Instruction wide =
        new Instruction(vault.derive().address(), nCopies(114, again), Blob.fromHex(""));
    Payload largest =
        new Payload.Batch(
            LongStream.rangeClosed(1, Payload.Batch.MAX_PARTS)
                .mapToObj(
                    each -> new Payload.Solana(List.of(wide, payment(each).instructions().get(0))))
                .toList());
    Bytes32 key = team.state().settings().key();
    node.installation()
        .store()
        .write(
            sql -> {
              for (int i = 1; i <= 22; i++) {
                new AccountTables.Of(sql, key)
                    .save(
                        new AccountTransaction(
                            U64.of(i), largest, Status.CREATED, Set.of(), Set.of(), Set.of(), 0),
                        TransactionFacts.proposedBy(key, clock.instant()));
              }
              return true;
            });
    Function<String, List<String>> indexes =
        query ->
            Transports.to(node.admin())
                .get(
                    "/v1/accounts/" + NAME + "/transactions?limit=100" + query,
                    reply -> reply.get("transactions").list(each -> each.get("index").text()));

    assertThat(indexes.apply("")).hasSize(18).startsWith("22").endsWith("5");
    assertThat(indexes.apply("&up_to=4")).containsExactly("4", "3", "2", "1");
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
  void aPolicyIsRefundedForEachExpiredPartAndChargedWhenItRunsAgain() {
    PolicyTerms.Rule limit =
        new PolicyTerms.SpendingLimit(null, U64.of(3 * SOL), 86_400, List.of());
    PolicyTerms terms = new PolicyTerms(limit, Team.signers(team.people), 1, 0, 0, 0);
    client.send(signed(0, team.change(new SettingsAction.CreatePolicy(terms)), 0, 1));
    Operation.Execute whole = new Operation.Execute(U64.of(1), batch(1, 2));
    provider.dropSends();
    client.send(signed(1, new Operation.Sync(whole.index(), whole.payload()), 0));
    chain.expireSent();
    eventually("both are refunded", () -> team.state().policy(1).spent().equals(U64.ZERO));

    client.send(signed(1, new Operation.Sync(U64.of(4), payment(SOL / 2)), 0));
    team.refuses(ErrorCode.POLICY_REFUSED, signed(1, whole, 0));
    client.send(signed(1, part(whole, 2), 0));

    assertThat(team.state().policy(1).spent()).isEqualTo(U64.of(5 * SOL / 2));
  }

  @Test
  void ofRivalsOnTwoInstancesOnlyOneRunsAnExpiredPart() {
    Operation.Execute whole = partlyPaid(batch(1, 2));
    List<AccountClient> instances =
        List.of(client, new AccountClient(secondInstance(node).here(node.admin())));
    List<AccountRequest> rivals =
        List.of(signed(0, whole, 0), signed(0, whole, 1), signed(0, part(whole, 2), 2));

    List<Boolean> ran =
        together(3, i -> catchThrowable(() -> instances.get(i % 2).send(rivals.get(i))) == null);
    chain.finalizeSent();

    assertThat(ran).containsOnlyOnce(true);
    assertThat(chain.balanceOf(payee)).isEqualTo(3 * SOL);
    assertThat(node.installation().proveAudit().proofs()).isEqualTo(3);
  }

  @Test
  void anExpiredPartNeedsItsApprovalsStillToCount() {
    Operation.Execute whole = partlyPaid(batch(1, 2));

    node.installation()
        .keys()
        .revoke(Ed25519PublicKey.fromBytes(team.people.get(1).key().toBytes()), true);

    assertThat(team.refuses(ErrorCode.KEY_REVOKED, signed(0, whole, 0)))
        .hasMessageContainingAll("do not propose the whole batch again", "approved transaction 3");
    team.refuses(ErrorCode.KEY_REVOKED, signed(0, part(whole, 2), 0));
    assertThat(team.refuses(ErrorCode.INVALID_STATE, signed(0, part(whole, 1), 0)))
        .hasMessageContaining("transaction 2 is EXECUTED");

    client.send(signed(0, Team.approval(part(whole, 2)), 2));
    client.send(signed(0, whole, 0));
    chain.finalizeSent();
    assertThat(chain.balanceOf(payee)).isEqualTo(3 * SOL);
    assertThat(node.installation().proveAudit().proofs()).isEqualTo(4);
  }

  @Test
  void nobodyIsToldToProposeAgainABatchThatHasPaidSomeParts() {
    Operation.Execute whole = partlyPaid(batch(1, 2));
    client.send(signed(0, team.change(new SettingsAction.SetThreshold(3)), 0, 1));

    assertThat(team.refuses(ErrorCode.STALE_PROPOSAL, signed(0, whole, 0)))
        .hasMessageContainingAll("do not propose the whole batch again", "since transaction 3");
    assertThat(assertRefused(ErrorCode.INVALID_STATE, () -> client.execution(NAME, 0, U64.of(1))))
        .hasMessageContainingAll("is a batch", "2 to 3");
  }

  @Test
  void aRestorePutsExpiredPartsInDoubtSinceTheLostHistoryMayHavePaidThem() {
    Operation.Execute whole = partlyPaid(batch(1, 2));
    Backups backups = new Backups(node.config(), clock);
    backups.backup(temp.resolve("old.db"));
    client.send(signed(0, whole, 0));
    node.close();

    node.loseStore();
    backups.restoreFrom(temp.resolve("old.db"), false);
    node.start();

    assertThat(team.refuses(ErrorCode.INVALID_STATE, signed(0, whole, 0)))
        .hasMessageContaining("transaction 3 may have been paid");

    node.close();
    backups.restore(false, Recovery.Trust.RECORDS);
    node.start();
    assertThat(team.refuses(ErrorCode.INVALID_STATE, signed(0, whole, 0)))
        .hasMessageContaining("transaction 3 may have been paid");
    assertThat(node.installation().proveAudit().proofs()).isEqualTo(2);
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
