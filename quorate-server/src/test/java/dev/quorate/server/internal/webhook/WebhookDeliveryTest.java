package dev.quorate.server.internal.webhook;

import static dev.quorate.server.internal.testing.Fixtures.BTC;
import static dev.quorate.server.internal.testing.Fixtures.ETH;
import static dev.quorate.server.internal.testing.Fixtures.NEXT_SET;
import static dev.quorate.server.internal.testing.Fixtures.SET;
import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static dev.quorate.server.internal.testing.Fixtures.twoOf;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.quorate.client.oracle.RegistryClient;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.store.Tables;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Fixtures;
import dev.quorate.server.internal.testing.Inbox;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import dev.quorate.server.internal.witness.Recovery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Events go in order, so the arrival of a later one shows that nothing else was on its way. */
class WebhookDeliveryTest extends ServerTest {
  private static final String PLANT =
      "INSERT INTO webhook_delivery VALUES ('ops', 0, 'msg_forged', %d,"
          + " '{\"type\":\"payment.landed\",\"data\":{}}', 0, 0)";

  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private Inbox ops;
  private Node node;
  private RegistryClient registry;

  @BeforeEach
  void listen() {
    ops = closeLater(new Inbox(temp, "ops"));
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    log.list = new CopyOnWriteArrayList<>();
    log.start();
    root.addAppender(log);
    closeLater(() -> root.detachAppender(log));
  }

  @Test
  void pausesAndRotationsAreToldOnceAndWhatRollsBackIsNot() {
    Inbox btc = closeLater(new Inbox(temp, "btc"));
    start(
        ops.config() + btc.config("scopes = ['BTC_USD']", "events = ['market.*', 'key.revoked']"));
    List<Ed25519PublicKey> fresh = node.generateKeys(4);
    registry.createSignerSet(twoOf(NEXT_SET, fresh.subList(0, 3)));

    registry.amendSignerSet(NEXT_SET, fresh.subList(3, 4), 3, Duration.ZERO);
    assertThat(ops.next("signer_set.change_scheduled").summary())
        .isEqualTo(
            "Signer set 2 will have 4 keys and need 3 of them from %s.",
            clock.instant().plus(Fixtures.TIMELOCK));
    registry.cancelAmendment(NEXT_SET);
    ops.next("signer_set.change_cancelled");
    registry.rotate(ETH, NEXT_SET, Duration.ZERO, Duration.ZERO);
    registry.rotate(ETH, NEXT_SET, Duration.ZERO, Duration.ZERO);
    ops.next("market.rotation_scheduled");
    registry.cancelRotation(ETH);
    ops.next("market.rotation_cancelled");
    registry.pause(BTC);
    Inbox.Post paused = ops.next("market.paused");
    // It moves BTC_USD, and only then finds that ETH_USD is not paused.
    assertRefused(ErrorCode.INVALID_STATE, () -> registry.rotateInEmergency(SET, NEXT_SET));
    registry.pause(ETH);
    assertThat(ops.next("market.paused").data().path("scope").asText()).isEqualTo("ETH_USD");
    registry.rotateInEmergency(SET, NEXT_SET);
    ops.next("market.rotated");
    ops.next("market.rotated");
    ops.next("signer_set.compromised");
    node.installation().keys().revoke(fresh.get(3), false);
    node.installation().keys().revoke(fresh.get(3), false);
    ops.next("key.revoked");
    registry.resume(BTC);
    ops.next("market.resumed");
    SignerSetId spare =
        registry.createSignerSet(twoOf(new SignerSetId(3), fresh.subList(0, 2))).id();
    registry.deprecateSignerSet(spare);
    ops.next("signer_set.deprecated");
    registry.setRules(ETH, MarketRules.DEFAULTS);
    registry.setRules(ETH, new MarketRules(60_000, 3_600_000, 1000, 0, 9000, 64, false, true));
    ops.next("market.rules_changed");

    assertThat(paused.data().path("url").isNull()).as("no console, so no link").isTrue();
    assertThat(btc.next("market.paused").id()).isEqualTo(paused.id());
    assertThat(btc.next("market.rotated").summary())
        .isEqualTo("Market BTC_USD was moved at once from signer set 1 to signer set 2.");
    btc.next("market.resumed");
  }

  @Test
  void eventsOutlastAnOutageAndARestartInOrderAndADeadReceiverHoldsUpNoOther() {
    Inbox healthy = closeLater(new Inbox(temp, "healthy"));
    start(ops.config() + healthy.config());
    ops.status = post -> Inbox.SILENCE;

    registry.pause(BTC);
    Inbox.Post first = ops.next("market.paused");
    registry.resume(BTC);
    healthy.next("market.paused");
    healthy.next("market.resumed");
    node.close();
    Ed25519PublicKey key;
    try (Installation command = Installation.open(node.config(), clock)) {
      key = command.keys().revoke(command.keys().generate(null, "").publicKey(), false);
    }
    ops.status = post -> 200;
    clock.advance(Duration.ofSeconds(2));
    node.start();

    Inbox.Post again = ops.next("market.paused");
    assertThat(again.id()).isEqualTo(first.id());
    assertThat(again.body()).isEqualTo(first.body());
    assertThat(again.headers().getFirst("webhook-timestamp"))
        .isEqualTo(Long.toString(clock.millis() / 1000));
    ops.next("market.resumed");
    assertThat(ops.next("key.revoked").data().path("key").asText()).isEqualTo(key.toHex());
    awaitMetric("quorate_webhook_waiting{webhook=\"ops\"} 0.0");
  }

  @Test
  void failuresAreRetriedAndCountedWithNoRedirectFollowedAndNoSecretTold() {
    Inbox elsewhere = closeLater(new Inbox(temp, "elsewhere"));
    start(ops.config());
    ops.replyHeaders = Map.of("Location", elsewhere.url());
    ops.status = post -> 307;

    registry.pause(BTC);
    awaitLog("webhook ops failed, and will be tried again: it answered HTTP 307");
    ops.status = post -> Inbox.HANG_UP;
    clock.advance(Duration.ofHours(1));
    awaitMetric("quorate_webhook_tries_total{result=\"away\",webhook=\"ops\"} 1.0");
    awaitMetric("quorate_webhook_delay_seconds{webhook=\"ops\"} 3600.0");
    String stored =
        node.installation().store().read(Tables.WEBHOOK_DELIVERY::all).get(0).text("notice");
    clock.advance(DeliveryQueue.GIVE_UP_AFTER);
    awaitMetric("quorate_webhook_dropped_total{webhook=\"ops\"} 1.0");

    assertThat(elsewhere.posts).isEmpty();
    assertThat(ops.posts.stream().map(Inbox.Post::id).distinct()).hasSize(1);
    Api api = new Api(node.admin());
    assertThat(logged() + stored + api.auditRows("") + api.get("/metrics").text() + node.config())
        .doesNotContain(Inbox.URL_KEY, ops.secret().substring("whsec_".length()));
  }

  @Test
  void twoInstancesDeliverEachEventOnceAndInOrder() {
    start(ops.config());
    RegistryClient other = new RegistryClient(secondInstance(node).admin());

    for (int i = 0; i < 5; i++) {
      registry.pause(BTC);
      other.resume(BTC);
    }

    for (int i = 0; i < 5; i++) {
      ops.next("market.paused");
      ops.next("market.resumed");
    }
    awaitMetric("quorate_webhook_waiting{webhook=\"ops\"} 0.0");
    assertThat(ops.posts.stream().map(Inbox.Post::id)).hasSize(10).doesNotHaveDuplicates();
  }

  @Test
  void aChangeIsNotToldUntilTheWitnessHasIt() throws IOException {
    start(ops.config());
    Path witness = node.config().witness().path();
    node.close();
    String genuine = Files.readString(witness);
    node.start();
    Files.writeString(witness, "away");

    assertRefused(ErrorCode.WITNESS_UNAVAILABLE, () -> registry.pause(BTC));
    awaitLog("webhook ops failed, and will be tried again: the witness cannot be used");
    assertThat(ops.posts).isEmpty();

    Files.writeString(witness, genuine);
    clock.advance(DeliveryQueue.LEASE);
    ops.next("market.paused");
  }

  @Test
  void aPlantedEditedOrDeletedEventIsNeverSentAndShowsAsDelay() {
    start(ops.config());
    holdBack(BTC);
    ops.status = post -> 200;

    node.tamper(PLANT.formatted(clock.millis()));
    awaitLog("the row webhook_delivery/ops/0/ does not match the store's seal");
    node.tamper(
        "UPDATE webhook_delivery SET notice = replace(notice, 'paused', 'resumed')",
        "DELETE FROM webhook_delivery WHERE number = 0");
    clock.advance(Duration.ofMinutes(1));
    awaitLog("the row webhook_delivery/ops/1/ does not match the store's seal");
    node.tamper("DELETE FROM webhook_delivery");
    awaitLog("the outbox of webhook ops does not match the store's seal");

    awaitMetric("quorate_webhook_delay_seconds{webhook=\"ops\"} 60.0");
    assertThat(ops.posts).hasSize(1);

    node.close();
    node.tamper(PLANT.formatted(clock.millis()));
    new Backups(node.config(), clock).restore(false, Recovery.Trust.RECORDS);
    node.start();
    ops.next("store.restored");
  }

  @Test
  void aRestoreSendsNoneOfTheCopysEventsAndSaysSoToEveryScope() {
    start(ops.config("scopes = ['BTC_USD']"));
    holdBack(BTC);
    Backups backups = new Backups(node.config(), clock);
    backups.backup(temp.resolve("copy.db"));
    registry.resume(BTC);
    node.close();
    node.loseStore();
    ops.status = post -> 200;

    backups.restoreFrom(temp.resolve("copy.db"), false);
    node.start();

    assertThat(ops.next("store.restored").data().path("rows_lost").asBoolean()).isTrue();
    registry.pause(BTC);
    ops.next("market.paused");
    assertThat(ops.posts.stream().map(Inbox.Post::id)).doesNotHaveDuplicates();
  }

  @Test
  void aReceiversCertificateMustComeFromATrustedCa() {
    Node secured = node(plan -> plan.tls = true);
    WebhookUrl url = WebhookUrl.of(secured.server().url() + "/" + Inbox.URL_KEY);
    Function<Path, Refusal> tryTrusting =
        caFile ->
            assertRefused(
                ErrorCode.UNREACHABLE,
                () ->
                    Receiver.of(
                            new WebhookSettings(
                                "ops", () -> url, null, caFile, Format.SLACK, Set.of(), Set.of()))
                        .test(clock));

    assertThat(tryTrusting.apply(null)).hasMessageContaining("TLS failed");
    assertThat(tryTrusting.apply(secured.folder().resolve("tls/ca.crt")))
        .hasMessageContaining("it answered HTTP 404");
  }

  private void start(String webhooks) {
    node = node(plan -> plan.editConfig = plan.editConfig.andThen(text -> text + webhooks)::apply);
    node.enrol(twoOf(SET, node.generateKeys(3)));
    registry = new RegistryClient(node.caller("operator", Role.AUTHORITY, Role.GUARDIAN));
  }

  /** Leaves one event in the outbox, where it stays for as long as the clock stands. */
  private void holdBack(MarketId market) {
    ops.status = post -> 503;
    registry.pause(market);
    ops.next("market.paused");
    awaitLog("it answered HTTP 503");
  }

  private void awaitMetric(String line) {
    Api api = new Api(node.admin());
    eventually(line, () -> api.get("/metrics").text().contains(line));
  }

  private void awaitLog(String words) {
    eventually(words, () -> logged().contains(words));
  }

  private String logged() {
    return log.list.stream().map(ILoggingEvent::getFormattedMessage).toList().toString();
  }
}
