package dev.quorate.server.internal.witness;

import static dev.quorate.server.internal.testing.Fixtures.BTC;
import static dev.quorate.server.internal.testing.Fixtures.ETH;
import static dev.quorate.server.internal.testing.Fixtures.SET;
import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.content;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static dev.quorate.server.internal.testing.Fixtures.request;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static dev.quorate.server.internal.testing.Fixtures.twoOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.client.oracle.AgentClient;
import dev.quorate.client.oracle.LedgerClient;
import dev.quorate.client.oracle.Submitter;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.replay.ReplayGuard;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.audit.Notary;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.ListenSettings;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.notice.Outbox;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.SqliteDatabase;
import dev.quorate.server.internal.store.StoreCopy;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Engine;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.OldRows;
import dev.quorate.server.internal.testing.ServerTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RollbackTest extends ServerTest {
  private Node node;
  private AgentClient agent;

  private void start(SequencePolicy policy) {
    node = oracle(policy, ReplayGuard.MONOTONIC);
    agent = new AgentClient(node.admin());
  }

  private Backups backups() {
    return new Backups(node.config(), clock);
  }

  private Path backup() {
    Path file = temp.resolve(UUID.randomUUID() + ".db");
    backups().backup(file);
    return file;
  }

  /** As an operator would, without the restore command. */
  private void putBack(Path copy) {
    node.loseStore();
    StoreCopy.copy(new SqliteDatabase(copy), node.config().database());
  }

  private U64 sign(MarketId market, Object seed) {
    return agent.sign(request(market, 1, seed)).message().sequence();
  }

  private Checkpoint witnessed() {
    return node.config().witness().open().latest().orElseThrow().checkpoint();
  }

  private void assertNeverSignedAgain(MarketId market, U64 upTo) {
    for (long sequence : LongStream.of(1, 2, (upTo.bits() + 1) / 2, upTo.bits()).toArray()) {
      assertRefused(
          ErrorCode.SEQUENCE_CONFLICT,
          () -> agent.sign(request(market, 1, "another").withSequence(U64.of(sequence))));
    }
    assertThat(sign(market, "another")).isGreaterThan(upTo);
  }

  @ParameterizedTest
  @EnumSource
  void anOlderCopyStopsTheStartAndAfterRestoreNoSequenceIsSignedAgain(SequencePolicy policy) {
    start(policy);
    sign(BTC, "first");
    Path copy = backup();
    IntStream.range(0, 5).forEach(i -> sign(BTC, i));
    U64 last = sign(BTC, "last");
    node.close();
    putBack(copy);

    assertThat(assertRefused(ErrorCode.STORE_BEHIND_WITNESS, node::start))
        .hasMessageContainingAll("older copy", "quorate restore");
    assertThat(backups().restore(false).rowsLost()).isTrue();
    node.start();

    assertNeverSignedAgain(BTC, last);
    assertThat(node.installation().proveAudit().restores())
        .singleElement()
        .asString()
        .contains("rows were lost");
  }

  @Test
  void aLostStoreComesBackFromABackupWithItsRevocationsAndTheLedgersFloor() {
    start(SequencePolicy.GLOBAL);
    Api fired = new Api(node.caller("fired", Role.READER));
    Path copy = backup();
    Ed25519PublicKey stolen = agent.keys().get(0);
    LedgerClient ledger = new LedgerClient(node.admin());
    Bundle published =
        closeLater(new Submitter(ledger, List.of(agent), temp.resolve("journal")))
            .publish(content(BTC, epoch(0), 1));
    node.installation().keys().revoke(stolen, false);
    node.installation().callers().revoke("fired");
    assertRefused(
        engine == Engine.SQLITE ? ErrorCode.INVALID_STATE : ErrorCode.ALREADY_EXISTS,
        () -> backups().restoreFrom(copy, false));
    node.close();
    node.loseStore();
    assertRefused(ErrorCode.NOT_FOUND, node::start);

    backups().restoreFrom(copy, false);
    node.start();

    assertThat(agent.keys()).hasSize(2).doesNotContain(stolen);
    fired.get("/v1/keys").refused(ErrorCode.UNAUTHORIZED);
    assertRefused(
        ErrorCode.SEQUENCE_REPLAYED, () -> ledger.commit(published.message(), hash("salt")));
  }

  @Test
  void aTailCutOffUnderARunningServerStopsIt() {
    start(SequencePolicy.GLOBAL);
    sign(BTC, "kept");
    U64 last = sign(BTC, "hidden");
    Api api = new Api(node.admin());
    node.dropAuditTriggers();

    node.tamper("DELETE FROM audit_log WHERE sequence = '2'");

    assertThat(api.post("/v1/sign", Json.compact(SignJson.write(request(BTC, 1, "next")))).status())
        .isEqualTo(503);
    eventually("the cause is named", () -> api.get("/readyz").text().contains("tail was cut off"));
    assertRefused(ErrorCode.STORE_BEHIND_WITNESS, () -> sign(BTC, "next"));
    api.get("/v1/audit/verification").refused(ErrorCode.AUDIT_BROKEN);
    assertThat(api.get("/metrics").text()).contains("quorate_store_behind_witness 1.0");
    backups().restore(false);
    eventually("the server resumes unaided", () -> api.get("/readyz").status() == 200);
    assertNeverSignedAgain(BTC, last);
  }

  @Test
  void whatWasSignedAfterTheLastCheckpointIsCoveredByItsReservation() throws IOException {
    start(SequencePolicy.PER_MARKET);
    AtomicInteger seeds = new AtomicInteger();
    Path witness = node.config().witness().path();
    byte[] atCrash;
    Path copy;
    U64 last;
    // Looks for a moment at which a signature left without a new checkpoint.
    do {
      together(
          8,
          i -> IntStream.range(0, 10).mapToObj(n -> sign(BTC, seeds.incrementAndGet())).toList());
      copy = backup();
      last = sign(BTC, seeds.incrementAndGet());
      atCrash = Files.readAllBytes(witness);
      assertThat(seeds.get()).isLessThan(5000);
    } while (!last.isAbove(
        SignedCheckpoint.read(Value.parse(atCrash)).checkpoint().floors().get("sequence/AGENT/1")));
    node.close();
    Files.write(witness, atCrash);
    putBack(copy);

    node.start();

    assertNeverSignedAgain(BTC, last);
    assertThat(sign(ETH, "quiet")).isEqualTo(U64.of(1));
    assertThat(new Api(node.admin()).auditRows("action=store.skip_reserved")).hasSize(1);
  }

  @Test
  void aQuietScopeIsWitnessedBeforeEachReplyAndACleanStopLeavesNoGap() {
    start(SequencePolicy.GLOBAL);
    U64 first = sign(BTC, "a");
    assertThat(witnessed().floors()).containsEntry("sequence/AGENT/1", first);
    assertThat(witnessed().reservations()).isEmpty();
    AtomicInteger seeds = new AtomicInteger(1);
    eventually(
        "the scope counts as busy",
        () -> {
          together(40, i -> sign(BTC, seeds.incrementAndGet()));
          return !witnessed().reservations().isEmpty();
        });

    node.restart();

    assertThat(sign(BTC, "b")).isEqualTo(U64.of(seeds.get() + 1));
  }

  @Test
  void aRefusalIsCheckpointedWithoutAnyoneWaitingForIt() {
    start(SequencePolicy.GLOBAL);
    long before = witnessed().head().position();

    new Api(node.admin()).post("/v1/sign", "{}").refused(ErrorCode.INVALID_INPUT);

    eventually(
        "the timer has made a checkpoint", () -> witnessed().head().position() == before + 1);
  }

  @Test
  void aMissingForgedOrForeignWitnessNeverLetsTheServerSign() throws IOException {
    start(SequencePolicy.GLOBAL);
    sign(BTC, "a");
    node.close();
    Path witness = node.config().witness().path();
    String genuine = Files.readString(witness);
    assertRefused(ErrorCode.INVALID_STATE, () -> backups().restore(true));

    Files.writeString(
        witness, genuine.replace("\"sequence/AGENT/1\": \"1\"", "\"sequence/AGENT/1\": \"0\""));
    node.start();
    assertRefused(ErrorCode.WITNESS_UNAVAILABLE, () -> sign(BTC, "b"));
    node.close();
    Files.copy(node().config().witness().path(), witness, StandardCopyOption.REPLACE_EXISTING);
    assertThat(assertRefused(ErrorCode.STORE_BEHIND_WITNESS, node::start))
        .hasMessageContaining("another store");
    assertRefused(ErrorCode.STORE_BEHIND_WITNESS, () -> backups().restore(false));
    Files.delete(witness);
    assertThat(assertRefused(ErrorCode.STORE_BEHIND_WITNESS, node::start))
        .hasMessageContaining("--new-witness");

    backups().restore(true);
    node.start();
    assertThat(sign(BTC, "b")).isEqualTo(U64.of(2));
  }

  @Test
  void aDamagedOrForeignBackupIsRefusedBeforeAnythingIsReplaced() throws Exception {
    start(SequencePolicy.GLOBAL);
    Path edited = backup();
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> backups().backup(edited));
    try (Connection connection = new SqliteDatabase(edited).connect();
        Statement statement = connection.createStatement()) {
      statement.execute("DROP TRIGGER audit_no_update");
      statement.execute("UPDATE audit_log SET caller = 'x' WHERE position = 2");
    }
    Path foreign = temp.resolve("foreign.db");
    new Backups(node().config(), clock).backup(foreign);
    Path garbage = Files.writeString(temp.resolve("garbage.db"), "not a database ".repeat(100));
    sign(BTC, "a");
    node.close();

    for (Path bad : List.of(edited, foreign, garbage)) {
      assertThatThrownBy(() -> backups().restoreFrom(bad, false)).isInstanceOf(Refusal.class);
    }

    node.start();
    assertThat(node.installation().proveAudit().restores()).isEmpty();
  }

  @Test
  void ofTwoCopiesOfOneStoreOnlyOneGoesOnSigning() {
    start(SequencePolicy.GLOBAL);
    Config copy = node.config().withDatabase(new SqliteDatabase(backup()));
    Node clone =
        closeLater(
            new Node(
                node.folder(), clock, copy.withListen(new ListenSettings("127.0.0.1", 0, null))));

    eventually(
        "the original signs",
        () ->
            new Api(node.admin())
                    .post("/v1/sign", Json.compact(SignJson.write(request(BTC, 1, "a"))))
                    .status()
                == 200);

    assertRefused(
        ErrorCode.STORE_BEHIND_WITNESS,
        () -> new AgentClient(clone.admin()).sign(request(BTC, 1, "b")));
  }

  @Test
  void aCommitThatIsRolledBackBeforeItsCheckpointIsNotReleased() {
    start(SequencePolicy.GLOBAL);
    node.dropAuditTriggers();
    node.close();
    Installation here = closeLater(Installation.open(node.config(), clock));
    Checkpointer checkpointer = closeLater(new Checkpointer(here.store(), here.attestor(), clock));
    checkpointer.start();
    for (Notary notary : List.of(checkpointer, new LocalNotary(here.store(), here.attestor()))) {
      OldRows before = OldRows.ofWholeStore(node);
      Notary afterFailover =
          new Notary() {
            @Override
            public boolean isReserved(Sql sql, String counter, U64 value) {
              return false;
            }

            @Override
            public void cover(AuditLog.Head row) {
              before.putBack();
              notary.cover(row);
            }
          };
      Recorder recorder = new Recorder(here.store(), clock, afterFailover, Outbox.NONE);

      // Holding this keeps the timer from making a checkpoint in between.
      synchronized (checkpointer) {
        assertThat(
                assertRefused(
                    ErrorCode.STORE_UNAVAILABLE,
                    () -> recorder.run(Attempt.local("sign"), transaction -> "a signature")))
            .hasMessageContaining("lost this change");
      }
    }
  }

  @Test
  void whatCameAfterTheBackupKeepsItsFloorThroughTwoRestoresAndItsKeysCanBeAdopted()
      throws IOException {
    node = node();
    Path copy = backup();
    List<Ed25519PublicKey> keys = node.generateKeys(2);
    node.enrol(twoOf(SET, keys));
    agent = new AgentClient(node.admin());
    AtomicInteger seeds = new AtomicInteger();
    eventually(
        "sequences are reserved",
        () ->
            !together(40, i -> sign(BTC, seeds.incrementAndGet())).isEmpty()
                && !witnessed().reservations().isEmpty());
    byte[] atCrash = Files.readAllBytes(node.config().witness().path());
    node.close();
    Files.write(node.config().witness().path(), atCrash);
    U64 reserved = witnessed().reservations().get("sequence/AGENT/1");
    putBack(copy);
    assertRefused(ErrorCode.STORE_BEHIND_WITNESS, this::backup);

    backups().restore(false);
    putBack(copy);
    backups().restore(false);

    node.start();
    keys.forEach(key -> node.installation().keys().adopt(null, key.toHex(), ""));
    StoredKey checkpointKey = node.installation().attestor().key().stored();
    assertRefused(
        ErrorCode.INVALID_INPUT,
        () -> node.installation().keys().adopt(null, checkpointKey.publicKey().toHex(), ""));
    node.enrol(twoOf(SET, keys));
    assertNeverSignedAgain(BTC, reserved);
  }
}
