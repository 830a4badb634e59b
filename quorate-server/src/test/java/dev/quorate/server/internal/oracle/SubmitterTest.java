package dev.quorate.server.internal.oracle;

import static dev.quorate.server.internal.testing.Fixtures.BTC;
import static dev.quorate.server.internal.testing.Fixtures.ETH;
import static dev.quorate.server.internal.testing.Fixtures.NEXT_SET;
import static dev.quorate.server.internal.testing.Fixtures.SET;
import static dev.quorate.server.internal.testing.Fixtures.TIMELOCK;
import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.content;
import static dev.quorate.server.internal.testing.Fixtures.request;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static dev.quorate.server.internal.testing.Fixtures.twoOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.oracle.AgentClient;
import dev.quorate.client.oracle.LedgerClient;
import dev.quorate.client.oracle.Submitter;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.replay.ReplayGuard;
import dev.quorate.core.replay.ReplayStrategy;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.Proxy;
import dev.quorate.server.internal.testing.ServerTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The submitter against a ledger and three independent agents, each behind a faulty network. */
class SubmitterTest extends ServerTest {
  private static final Proxy.Fault HEALTHY = (path, forward) -> forward.get();
  private static final Proxy.Fault DOWN = (path, forward) -> null;
  private static final Duration PATIENT = Duration.ofMinutes(2);

  private final List<String> progress = new CopyOnWriteArrayList<>();
  private final List<Node> agents = new ArrayList<>();
  private final List<Proxy> toAgents = new ArrayList<>();
  private Node ledgerNode;
  private Proxy toLedger;
  private LedgerClient ledger;

  private void start(ReplayStrategy strategy) {
    ledgerNode = node(plan -> plan.agent = false);
    IntStream.range(0, 3).forEach(i -> agents.add(node(plan -> plan.ledger = false)));
    List<Ed25519PublicKey> keys =
        agents.stream().map(agent -> agent.generateKeys(1).get(0)).toList();
    SignerSet set =
        SignerSet.of(
            SET, Quorum.of(2, keys), SequencePolicy.GLOBAL, new ReplayGuard(strategy, 256));
    ledgerNode.enrol(set);
    for (Node agent : agents) {
      agent.enrol(set);
      toAgents.add(closeLater(new Proxy(agent.admin())));
    }
    toLedger = closeLater(new Proxy(ledgerNode.admin()));
    ledger = new LedgerClient(ledgerNode.admin());
  }

  private Submitter submitter(String journal, Duration patience) {
    return closeLater(
        new Submitter(
            new LedgerClient(toLedger.endpoint()),
            toAgents.stream().map(proxy -> new AgentClient(proxy.endpoint())).toList(),
            temp.resolve(journal),
            patience,
            progress::add));
  }

  private void assertOnLedger(Bundle bundle) {
    assertThat(
            ledger
                .epoch(bundle.content().market(), bundle.content().epoch())
                .orElseThrow()
                .revealedBundles())
        .containsExactly(bundle);
  }

  private static Proxy.Fault rewriting(String pattern, String replacement) {
    return (path, forward) ->
        new Api.Answer(200, forward.get().text().replaceAll(pattern, replacement), null);
  }

  @Test
  void failsOverAndLetsAnAbsentAgentCatchUp() {
    start(ReplayStrategy.MONOTONIC);
    Submitter submitter = submitter("journal", PATIENT);
    for (int i = 0; i < 6; i++) {
      toAgents.forEach(proxy -> proxy.inject(HEALTHY));
      toAgents.get(i / 2).inject(DOWN);

      Bundle bundle = submitter.publish(content(BTC, epoch(i - 6), i));

      assertOnLedger(bundle);
      assertThat(bundle.sequence()).isEqualTo(U64.of(i + 1));
    }
    assertThat(submitter.unfinished()).isEmpty();
  }

  @Test
  void survivesALeaderThatHangsOrLies() {
    start(ReplayStrategy.MONOTONIC);
    AgentClient leader = new AgentClient(agents.get(0).admin());
    List<Proxy.Fault> lies =
        List.of(
            rewriting("[0-9a-f]{128}", "ab".repeat(64)),
            rewriting("\"sequence\":\"\\d+\"", "\"sequence\":\"999\""),
            rewriting("^.*$", "<html>"),
            (path, forward) ->
                new Api.Answer(
                    409,
                    "{\"code\":\"sequence_conflict\",\"message\":\"x\",\"facts\":{\"next_sequence\":\"900000\"}}",
                    null),
            (path, forward) -> {
              new CountDownLatch(1).await();
              return null;
            },
            // Genuine signatures, but at a sequence meant to use the scope up.
            (path, forward) -> {
              leader.sign(request(BTC, 1, "jump").withSequence(U64.of(1_000_000)));
              return forward.get();
            });
    Submitter submitter = submitter("journal", PATIENT);
    for (int i = 0; i < lies.size(); i++) {
      toAgents.get(0).inject(lies.get(i));

      Bundle bundle = submitter.publish(content(BTC, epoch(-i), i));

      assertOnLedger(bundle);
      assertThat(bundle.sequence()).isEqualTo(U64.of(i + 1));
    }
  }

  @Test
  void withTooFewAgentsItNamesEachFaultAndKeepsTheUpdate() {
    start(ReplayStrategy.MONOTONIC);
    toAgents.get(1).inject(DOWN);
    toAgents.get(2).inject(rewriting("[0-9a-f]{128}", "ab".repeat(64)));
    BundleContent content = content(BTC, epoch(0), 1);
    Submitter submitter = submitter("journal", Duration.ZERO);

    assertThat(assertRefused(ErrorCode.TOO_FEW_SIGNERS, () -> submitter.publish(content)))
        .hasMessageContainingAll(
            "1 of the 2",
            toAgents.get(1).endpoint() + " (unreachable",
            toAgents.get(2).endpoint() + " (invalid_signature");
    assertThat(ledger.epoch(BTC, epoch(0))).isEmpty();
    assertThat(submitter.unfinished()).containsExactly(content);
  }

  @ParameterizedTest
  @CsvSource({"/commit,false", "/commit,true", "/reveal,false", "/reveal,true"})
  void resumesFromTheJournalWithTheSameSaltAndSequence(String lostStep, boolean reachesLedger) {
    start(ReplayStrategy.MONOTONIC);
    toLedger.inject(
        (path, forward) -> {
          Api.Answer answer = reachesLedger || !path.endsWith(lostStep) ? forward.get() : null;
          return path.endsWith(lostStep) ? null : answer;
        });
    BundleContent content = content(BTC, epoch(0), 1);
    try (Submitter interrupted = submitter("journal", Duration.ZERO)) {
      assertRefused(ErrorCode.UNREACHABLE, () -> interrupted.publish(content));
      assertRefused(ErrorCode.INVALID_STATE, () -> submitter("journal", PATIENT));
    }
    toLedger.inject(HEALTHY);
    toAgents.forEach(proxy -> proxy.inject(DOWN));

    Submitter resumed = submitter("journal", PATIENT);
    Bundle bundle = resumed.publish(resumed.unfinished().get(0));

    assertOnLedger(bundle);
    assertThat(bundle.sequence()).isEqualTo(U64.of(1));
    assertThat(resumed.unfinished()).isEmpty();
  }

  @Test
  void takesANewSequenceOnlyWhenItsOwnWasOvertaken() {
    start(ReplayStrategy.MONOTONIC);
    toLedger.inject((path, forward) -> path.endsWith("/reveal") ? null : forward.get());
    BundleContent content = content(BTC, epoch(0), 1);
    try (Submitter interrupted = submitter("journal", Duration.ZERO)) {
      assertRefused(ErrorCode.UNREACHABLE, () -> interrupted.publish(content));
    }
    toLedger.inject(HEALTHY);
    assertThat(submitter("other", PATIENT).publish(content(ETH, epoch(0), 2)).sequence())
        .isEqualTo(U64.of(2));

    Bundle bundle = submitter("journal", PATIENT).publish(content);

    assertOnLedger(bundle);
    assertThat(bundle.sequence()).isEqualTo(U64.of(3));
  }

  @Test
  void movesPastSequencesThatOtherCallersTook() {
    start(ReplayStrategy.MONOTONIC);
    for (Node agent : agents.subList(1, 3)) {
      AgentClient client = new AgentClient(agent.admin());
      IntStream.range(0, 5).forEach(i -> client.sign(request(BTC, 1, i)));
    }

    Bundle bundle = submitter("journal", PATIENT).publish(content(BTC, epoch(0), 1));

    assertOnLedger(bundle);
    assertThat(bundle.sequence()).isEqualTo(U64.of(6));
  }

  @Test
  void aDoomedUpdateUsesUpNoSequence() {
    start(ReplayStrategy.WINDOW);
    Submitter submitter = submitter("journal", PATIENT);
    Bundle first = submitter.publish(content(BTC, epoch(0), 1));
    ledger.registry().setRules(ETH, new MarketRules(0, 0, 1000, 0, 200, 1, false, true));

    assertThat(submitter.publish(first.content())).isEqualTo(first);
    assertRefused(ErrorCode.COMMITMENT_EXISTS, () -> submitter.publish(content(BTC, epoch(0), 2)));
    assertRefused(ErrorCode.EPOCH_STALE, () -> submitter.publish(content(BTC, epoch(-20), 2)));
    assertRefused(ErrorCode.TOO_LARGE, () -> submitter.publish(content(ETH, epoch(0), 2)));

    assertThat(submitter.publish(content(BTC, epoch(-1), 2)).sequence()).isEqualTo(U64.of(2));
    assertThat(submitter.unfinished()).isEmpty();
  }

  @Test
  void followsARotationThatComesBetweenCommitAndReveal() {
    start(ReplayStrategy.MONOTONIC);
    SignerSet next =
        twoOf(NEXT_SET, agents.stream().map(agent -> agent.generateKeys(1).get(0)).toList());
    Stream.concat(agents.stream(), Stream.of(ledgerNode)).forEach(node -> node.enrol(next));
    ledger.registry().rotate(BTC, NEXT_SET, Duration.ZERO, Duration.ZERO);
    clock.advance(TIMELOCK.minusSeconds(1));
    toLedger.inject(
        (path, forward) -> {
          clock.advance(Duration.ofSeconds(path.endsWith("/reveal") ? 1 : 0));
          return forward.get();
        });

    Bundle bundle = submitter("journal", PATIENT).publish(content(BTC, epoch(0), 1));

    assertOnLedger(bundle);
    assertThat(bundle.signerSet()).isEqualTo(NEXT_SET);
  }

  @ParameterizedTest
  @EnumSource
  void aRetryStormWithLostAndLateRepliesPublishesEachUpdateOnce(ReplayStrategy strategy) {
    start(strategy);
    Random random = new Random(7);
    Proxy.Fault flaky =
        (path, forward) -> {
          int roll = random.nextInt(25);
          Api.Answer answer = roll == 0 ? null : forward.get();
          Thread.sleep(roll == 2 ? 100 : 0);
          return roll == 1 ? null : answer;
        };
    toLedger.inject(flaky);
    toAgents.forEach(proxy -> proxy.inject(flaky));
    List<Submitter> submitters =
        IntStream.range(0, 4).mapToObj(i -> submitter("journal" + i, PATIENT)).toList();

    List<Bundle> published =
        together(
                4,
                i ->
                    IntStream.range(0, 3)
                        .mapToObj(
                            n ->
                                submitters
                                    .get(i)
                                    .publish(
                                        content(i < 2 ? BTC : ETH, epoch(-(i % 2) * 3L - n), n)))
                        .toList())
            .stream()
            .flatMap(List::stream)
            .toList();

    published.forEach(this::assertOnLedger);
    assertThat(published).extracting(Bundle::sequence).hasSize(12).doesNotHaveDuplicates();
    assertThat(progress).anyMatch(line -> line.startsWith("trying again"));
  }

  @ParameterizedTest
  @CsvSource({"70,72", "100000,128"})
  void oneAgentWithAllTheKeysIsFollowedPastOtherCallersSequences(long highestTaken, long expected) {
    Node node = oracle();
    AgentClient agent = new AgentClient(node.admin());
    IntStream.range(0, 69).forEach(i -> agent.sign(request(ETH, 1, i)));
    agent.sign(request(ETH, 1, "last").withSequence(U64.of(highestTaken)));
    Submitter submitter =
        closeLater(
            new Submitter(new LedgerClient(node.admin()), List.of(agent), temp.resolve("journal")));

    assertThat(submitter.publish(content(BTC, epoch(0), 1)).sequence()).isEqualTo(U64.of(expected));
  }

  @Test
  void aLastingRefusalIsNotRetriedAndARetiredMarketClearsTheJournal() {
    Node node = oracle();
    LedgerClient own = new LedgerClient(node.admin());
    AgentClient ethOnly =
        new AgentClient(node.caller("eth", false, Set.of("ETH_USD"), Role.SIGNER));
    Submitter submitter =
        closeLater(
            new Submitter(own, List.of(ethOnly), temp.resolve("journal"), PATIENT, progress::add));
    BundleContent kept = content(BTC, epoch(0), 1);
    BundleContent dropped = content(BTC, epoch(-1), 1);

    List.of(kept, dropped)
        .forEach(each -> assertRefused(ErrorCode.FORBIDDEN, () -> submitter.publish(each)));
    submitter.discard(dropped);

    assertThat(progress).noneMatch(line -> line.startsWith("trying again"));
    assertThat(submitter.unfinished()).containsExactly(kept);
    own.registry().deprecate(BTC);
    assertRefused(ErrorCode.MARKET_NOT_ACTIVE, () -> submitter.publish(kept));
    assertThat(submitter.unfinished()).isEmpty();
  }
}
