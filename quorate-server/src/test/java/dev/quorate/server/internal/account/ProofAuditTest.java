package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ChainContext;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.notice.Outbox;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import dev.quorate.server.internal.witness.LocalNotary;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The log says all of what was signed, and keeps the proofs for an auditor to check again. */
class ProofAuditTest extends ServerTest {
  private static final SolanaAddress MEMO =
      SolanaAddress.fromBase58("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");

  private Node node;
  private Team team;

  @BeforeEach
  void openAnAccount() {
    node = node(plan -> plan.accounts = true);
    team = new Team(node, "treasury", 2, 2);
  }

  @Test
  void noMemoOrArgumentPushesThePayeeOutOfTheLog() {
    Instruction memo = new Instruction(MEMO, List.of(), Blob.fromHex("01".repeat(900)));
    Instruction transfer = ((Payload.Solana) team.payment(5)).instructions().get(0);
    Payload near =
        new Payload.Near(
            new AccountId("team.near"),
            new AccountId("bob.near"),
            List.of(
                new NearAction.FunctionCall(
                    "call", Blob.fromHex("01".repeat(60_000)), U64.of(1), BigInteger.ZERO),
                new NearAction.DeleteAccount(new AccountId("thief.near"))));

    team.send(team.sync(new Payload.Solana(List.of(memo, transfer))), team.people);
    team.client.send(
        team.signed(team.sync(near), team.people).with(new ChainContext(hash("a"), U64.of(1))));

    assertThat(detailsOf("account.operate&sequence=1"))
        .filteredOn(detail -> detail.contains("SOL to " + Team.PAYEE))
        .isNotEmpty();
    assertThat(
            String.join("", detailsOf("account.operate&sequence=2"))
                .replaceAll("\\[\\d+/\\d+] ", ""))
        .contains(String.join("; ", near.inWords()));
    assertThat(proofsChecked()).isEqualTo(10);
  }

  @Test
  void aNewAccountsWholeAddressBookIsInTheLog() {
    List<AddressBook.Entry> payees =
        IntStream.range(0, AddressBook.MAX_ENTRIES)
            .mapToObj(i -> new AddressBook.Entry(AddressBook.Kind.PAYEE, hash(i), "payee " + i))
            .toList();

    team.client.create(
        "named", null, 2, Team.signers(team.people), 2, Duration.ZERO, AddressBook.of(payees));

    String logged = String.join("", detailsOf("account.create")).replaceAll("\\[\\d+/\\d+] ", "");
    assertThat(payees).allMatch(payee -> logged.contains(payee.key().toHex()));
  }

  @Test
  void everyKindOfProofIsCheckedAgainAfterItsSignerHasLeft() {
    team.send(team.propose(0, team.payment(5), team.people.subList(1, 3)), team.people.get(3));
    team.send(team.change(new SettingsAction.RemoveSigner(team.people.get(1).key())), team.people);
    team.send(team.sync(team.payment(6)), team.people.subList(3, 5));

    assertThat(proofsChecked()).isEqualTo(12);
    assertThat(new Api(node.admin()).get("/v1/audit/verification").ok().field("proofs"))
        .isEqualTo("12");
  }

  @Test
  void aServerThatLogsAProofOfSomethingElseIsFoundOut() {
    AccountRequest small = team.signed(team.sync(team.payment(5)), team.people);
    AccountRequest large =
        new AccountRequest(team.name, 0, team.sync(team.payment(5000)), small.proofs(), null, null);

    assertFoundOut(team.state().settings(), large, "is not a");
  }

  @Test
  void aServerThatRunsWithoutAQuorumIsFoundOut() {
    Operation.Execute execute = team.propose(0, team.payment(5), team.people.subList(0, 1));

    assertFoundOut(
        team.state().settings(),
        team.signed(execute, team.people.subList(0, 1)),
        "with 1 of the 2 approvals");
  }

  @Test
  void aServerThatTakesAnEarlyApprovalForTheLastIsFoundOut() {
    Operation.Execute execute = team.propose(0, team.payment(5), List.of());

    assertFoundOut(
        team.state().settings(),
        team.signed(
            new Operation.ApproveAndExecute(execute.index(), execute.payload()),
            team.people.subList(0, 1)),
        "with 1 of the 2 approvals");
  }

  @Test
  void aServerThatLowersTheThresholdByItselfIsFoundOut() {
    team.send(team.sync(team.payment(5)), team.people);
    Consensus real = team.state().settings();
    Consensus lowered =
        new Consensus(
            real.key(),
            real.members(),
            List.of(),
            1,
            0,
            real.transactionIndex(),
            real.staleIndex());

    assertFoundOut(
        lowered,
        team.signed(team.sync(team.payment(6)), team.people.subList(0, 1)),
        "no quorum had approved that");
  }

  /** Logs it as only the server itself can, with a good hash chain and a checkpoint. */
  private void assertFoundOut(Consensus claimed, AccountRequest request, String why) {
    Installation server = node.installation();
    new Recorder(
            server.store(), clock, new LocalNotary(server.store(), server.attestor()), Outbox.NONE)
        .run(
            Attempt.local(Evidence.ACTION)
                .with(
                    AuditField.DETAIL,
                    new Evidence(claimed, Set.of(), request, clock.millis(), true).toJson()),
            transaction -> true);

    assertThat(assertRefused(ErrorCode.AUDIT_BROKEN, server::proveAudit)).hasMessageContaining(why);
  }

  private long proofsChecked() {
    return node.installation().proveAudit().proofs();
  }

  private List<String> detailsOf(String action) {
    return new Api(node.admin())
        .auditRows("action=" + action).stream().map(row -> row.path("detail").asText()).toList();
  }
}
