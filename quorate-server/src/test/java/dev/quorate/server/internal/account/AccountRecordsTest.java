package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.account.Team.Person;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.store.SqliteDatabase;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.OldRows;
import dev.quorate.server.internal.testing.ServerTest;
import dev.quorate.server.internal.witness.Recovery;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An account's rules against whoever writes to the database, and against an older copy of it. */
class AccountRecordsTest extends ServerTest {
  private Node node;
  private Team team;
  private List<Person> both;
  private List<Person> first;

  @BeforeEach
  void start() {
    node = node(plan -> plan.accounts = true);
    both = Team.people(1).subList(0, 2);
    first = both.subList(0, 1);
    team = new Team(node, "treasury", 1, 2, both);
  }

  private Path backUp() {
    Path file = temp.resolve("backup.db");
    new Backups(node.config(), clock).backup(file);
    return file;
  }

  private void restore(Path file) {
    node.close();
    node.loseStore();
    new Backups(node.config(), clock).restoreFrom(file, false);
    node.start();
  }

  @Test
  void oneByteDoesNotTurnTwoOfTwoIntoOneOfTwo() {
    AccountRequest alone = team.signed(team.sync(team.payment(5)), first);
    node.tamper(
        "UPDATE account SET record = replace(record, '\"threshold\":2', '\"threshold\":1')");

    assertRefused(ErrorCode.STORE_TAMPERED, () -> team.client.send(alone));
    node.restart();
    assertRefused(ErrorCode.STORE_TAMPERED, () -> team.client.send(alone));
    assertThat(assertRefused(ErrorCode.STORE_TAMPERED, node.installation()::proveAudit))
        .hasMessageContaining("account/treasury");
  }

  @Test
  void olderRowsMakeNoPaymentAgain() {
    Operation.Execute execute = team.propose(0, team.payment(5), both);
    OldRows approved = OldRows.of(node, "account_transaction", "account_execution");
    OldRows account = OldRows.of(node, "account");
    AccountRequest used = team.signed(execute, first);
    team.client.send(used);
    AccountRequest fresh = team.signed(execute, both.subList(1, 2));

    approved.putBack();
    assertRefused(ErrorCode.STORE_TAMPERED, () -> team.client.send(fresh));
    account.putBack();
    assertRefused(ErrorCode.STORE_TAMPERED, () -> team.client.send(used));
  }

  @Test
  void aRestoreRevivesNoRemovedSignerOrPolicy() {
    Person leaver = Team.person(Signer.Type.NATIVE, "leaver");
    var limit = new PolicyTerms.SpendingLimit(null, U64.of(10), 86_400, List.of());
    team.send(
        team.change(
            new SettingsAction.AddSigner(leaver.signer()),
            new SettingsAction.SetThreshold(1),
            new SettingsAction.CreatePolicy(
                new PolicyTerms(limit, List.of(leaver.signer()), 1, 0, 0, 0))),
        both);
    Path backup = backUp();
    team.send(
        team.change(
            new SettingsAction.RemovePolicy(1),
            new SettingsAction.RemoveSigner(leaver.key()),
            new SettingsAction.SetThreshold(2)),
        first);
    AccountRequest lost = team.signed(team.sync(team.payment(5)), both);
    team.client.send(lost);

    for (int i = 0; i < 2; i++) {
      restore(backup);

      assertThat(team.state().policies()).isEmpty();
      assertThat(team.state().settings().threshold()).isEqualTo(2);
      assertThat(team.state().settings().members())
          .extracting(Member::key)
          .doesNotContain(leaver.key());
      team.refuses(ErrorCode.STALE_NONCE, lost);
      lost = team.signed(team.sync(team.payment(6 + i)), both);
      assertThat(team.client.send(lost).execution()).isPresent();
    }
  }

  @Test
  void anAccountThatIsNewerThanTheBackupComesBackAndNoAdminGetsItsVault() {
    Path backup = backUp();
    Team newer = team.twin();
    Ed25519PublicKey vault = newer.state().vault();
    AccountRequest lost = newer.signed(newer.sync(newer.payment(5)), both);
    newer.client.send(lost);

    restore(backup);

    node.installation().keys().adopt(null, vault.toHex(), "");
    assertRefused(
        ErrorCode.ALREADY_EXISTS,
        () -> team.client.create("mine", vault, 1, Team.signers(first), 1, Duration.ZERO));
    newer.refuses(ErrorCode.STALE_NONCE, lost);
    assertThat(newer.send(newer.sync(newer.payment(6)), both).execution()).isPresent();
  }

  @Test
  void aCopyThatCountedAnUnwitnessedChangeStillMakesUpForTheOneThatItLost() {
    node.dropAuditTriggers();
    node.close();
    OldRows witnessed = OldRows.ofWholeStore(node);
    try (Installation here = Installation.open(node.config(), clock)) {
      here.store()
          .write(
              sql -> {
                new AccountTables(sql).countChange();
                AuditLog.appendEvent(sql, 1, Attempt.local("never checkpointed"));
                return true;
              });
    }
    OldRows fork = OldRows.ofWholeStore(node);
    witnessed.putBack();
    node.start();
    AccountRequest lost = team.signed(team.change(new SettingsAction.SetTimeLock(0)), both);
    team.client.send(lost);
    node.close();

    fork.putBack();
    new Backups(node.config(), clock).restore(false);

    node.start();
    team.refuses(ErrorCode.STALE_NONCE, lost);
  }

  @Test
  void withoutAWitnessAPaymentThatABackupShowsAsApprovedIsNotMadeAgain() {
    Operation.Execute execute = team.propose(0, team.payment(5), both);
    Path backup = backUp();
    AccountRequest lost = team.signed(execute, first);
    team.client.send(lost);
    node.close();
    node.loseStore();
    DurableFiles.delete(node.config().witness().path());

    new Backups(node.config(), clock).restoreFrom(backup, true);

    node.start();
    team.refuses(ErrorCode.STALE_NONCE, lost);
    assertThatThrownBy(() -> team.send(execute, first)).isInstanceOf(Refusal.class);
    assertThat(team.send(team.sync(team.payment(6)), both).execution()).isPresent();
  }

  @Test
  void aBackupFromBeforeTheSealCallsNoLostPaymentUnpaid() {
    Operation.Execute execute = team.propose(0, team.payment(5), both);
    Path backup = backUp();
    try (Store copy = Store.open(new SqliteDatabase(backup))) {
      copy.write(sql -> sql.update("DELETE FROM seal_head"));
    }
    team.send(execute, first);
    team.send(team.change(new SettingsAction.SetTimeLock(0)), both);

    restore(backup);

    assertThat(team.refuses(ErrorCode.INVALID_STATE, team.signed(execute, first)))
        .hasMessageContaining("may have been paid");
    assertThat(team.send(team.sync(team.payment(6)), both).execution()).isPresent();
  }

  @Test
  void onTrustAPlantedExecutionIsNotSigned() {
    team.send(team.sync(team.payment(5)), both);
    Operation.Execute unapproved = team.propose(0, team.payment(6), first);
    node.close();
    node.tamper(
        "UPDATE account_transaction SET record = replace(record, 'ACTIVE', 'EXECUTED')",
        "UPDATE account_execution SET state = 'UNSIGNED', signature = NULL, transaction_index ="
            + " (SELECT max(transaction_index) FROM account_transaction)");

    new Backups(node.config(), clock).restore(false, Recovery.Trust.RECORDS);

    node.start();
    var id = new StoredExecution.Id("treasury", team.state().settings().key(), unapproved.index());
    StoredExecution planted =
        node.installation().store().read(sql -> new ExecutionTable(sql).get(id));
    assertThat(planted.state()).isEqualTo(State.UNKNOWN);
    assertThat(planted.signature()).isNull();
  }

  @Test
  void onTrustAPlantedApprovalBeyondTheStaleOnesDoesNotRun() {
    Payload takeover = new Payload.Settings(List.of(new SettingsAction.SetThreshold(1)));
    team.propose(0, takeover, both);
    node.close();
    node.tamper(
        "UPDATE account_transaction SET transaction_index = '00000000000000001000',"
            + " record = replace(record, '\"index\":\"1\"', '\"index\":\"1000\"')");

    new Backups(node.config(), clock).restore(false, Recovery.Trust.RECORDS);

    node.start();
    team.refuses(
        ErrorCode.NOT_FOUND, team.signed(new Operation.Execute(U64.of(1000), takeover), first));
  }

  @Test
  void anExecutionCannotBeHiddenFromARestoreThatHasCheckedTheStore() {
    team.send(team.sync(team.payment(5)), both);
    node.close();
    node.tamper("DELETE FROM account_execution");

    try (Installation here = Installation.open(node.config(), clock)) {
      assertRefused(
          ErrorCode.STORE_TAMPERED,
          () ->
              here.store()
                  .writeAlone(
                      sql -> {
                        new AccountFloors().seeCopy(sql, "changes", U64.of(1000), 0);
                        return true;
                      }));
    }
  }

  @Test
  void aFullAddressBookCannotBeEditedInTheDatabaseAndOutlivesARestore() {
    Path backup = backUp();
    List<SettingsAction> names =
        IntStream.rangeClosed(0, AddressBook.MAX_ENTRIES)
            .<SettingsAction>mapToObj(
                i ->
                    new SettingsAction.SetName(
                        new AddressBook.Entry(AddressBook.Kind.PAYEE, hash(i), "payee " + i)))
            .toList();
    for (int from = 1; from < names.size(); from += 250) {
      team.send(team.sync(new Payload.Settings(names.subList(from, from + 250))), both);
    }
    team.refuses(ErrorCode.INVALID_INPUT, team.signed(team.change(names.get(0)), both));
    AddressBook full = team.client.state(team.name).book();

    node.tamper(
        "UPDATE account SET record = replace(record, '%s', '%s')".formatted(hash(1), hash(0)));
    assertRefused(ErrorCode.STORE_TAMPERED, team::state);
    restore(backup);

    assertThat(team.client.state(team.name).book()).isEqualTo(full);
    assertThat(full.entries()).hasSize(AddressBook.MAX_ENTRIES);
  }

  @Test
  void paymentsSendTheWitnessNoRecord() {
    Path pages = Path.of(node.config().witness().path() + ".records");
    List<Path> before = DurableFiles.list(pages, "");

    team.send(team.propose(0, team.payment(5), both), first);

    assertThat(DurableFiles.list(pages, "")).isEqualTo(before).isNotEmpty();
  }
}
