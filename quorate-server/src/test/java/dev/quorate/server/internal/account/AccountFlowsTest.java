package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Execution;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.server.internal.account.Team.Person;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountFlowsTest extends ServerTest {
  private Node node;

  @BeforeEach
  void start() {
    node = node(plan -> plan.accounts = true);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theVaultSignsWhatWasApprovedAtOnceOrByProposal(int version) {
    Team team = new Team(node, "treasury", version, 5);

    AccountRequest sync = team.signed(team.sync(team.payment(7)), team.people);
    AccountClient.Result result = team.client.send(sync);
    assertSigned(team, sync, team.payment(7), result);
    assertThat(result.account().settings().members())
        .extracting(Member::nonce)
        .containsOnly(U64.of(1));

    team.send(team.change(new SettingsAction.SetTimeLock(60)), team.people);
    team.refuses(ErrorCode.TIME_LOCKED, team.signed(team.sync(team.payment(8)), team.people));
    Payload payment = team.payment(9);
    AccountRequest execute =
        team.signed(team.propose(0, payment, team.people), team.people.subList(1, 2));
    clock.advance(Duration.ofSeconds(59));
    team.refuses(ErrorCode.TIME_LOCKED, execute);
    clock.advance(Duration.ofSeconds(1));
    assertSigned(team, execute, payment, team.client.send(execute));

    // A buffer, which the refusal in the middle must leave as it was.
    Person creator = team.people.get(2);
    Operation.Buffer buffer = new Operation.Buffer(creator.key(), 0, payment.hash());
    Operation finish = new Operation.CreateFromBuffer(buffer, U64.of(4));
    team.send(new Operation.CreateBuffer(buffer, payment.toBytes().length), creator);
    team.refuses(ErrorCode.INVALID_STATE, team.signed(finish, List.of(creator)));
    team.send(new Operation.ExtendBuffer(buffer, Blob.fromBytes(payment.toBytes())), creator);
    team.send(finish, creator);
    assertThat(team.client.transaction(team.name, 0, U64.of(4)).payload()).isEqualTo(payment);
  }

  @Test
  void externalSignersWaitForAnExplicitMigrationThatKeepsNonces() {
    Team team = new Team(node, "treasury", 1, 1);
    List<Person> first = team.people.subList(0, 1);
    List<Person> external = Team.people(2).subList(1, 5);
    SettingsAction migrate = new SettingsAction.MigrateToV2();
    for (Person person : external) {
      SettingsAction add = new SettingsAction.AddSigner(person.signer());
      team.refuses(ErrorCode.MIGRATION_REQUIRED, team.signed(team.change(add), first));
      team.refuses(ErrorCode.MIGRATION_REQUIRED, team.signed(team.change(add, migrate), first));
    }
    team.refuses(ErrorCode.MIGRATION_REQUIRED, team.signed(team.change(limit(external)), first));
    assertRefused(ErrorCode.MIGRATION_REQUIRED, () -> new Team(node, "other", 1, 1, external));

    Account migrated = team.send(team.change(migrate), first).account();

    assertThat(migrated.version()).isEqualTo(2);
    assertThat(migrated.settings().member(first.get(0).key()).nonce()).isEqualTo(U64.of(1));
    for (Person person : external.subList(0, 2)) {
      team.send(team.change(new SettingsAction.AddSigner(person.signer())), first);
      assertThat(team.send(team.sync(team.payment(1)), person).execution()).isPresent();
    }
  }

  @Test
  void clientDataMayHaveAnyOrderAndExtraMembersButNoRepeatedOne() {
    AtomicReference<String> template = new AtomicReference<>();
    Person passkey =
        Team.holding(
            new SoftwarePasskey("") {
              @Override
              protected String clientData(String type, Bytes32 challenge) {
                return template.get().replace("DIGEST", Base64Url.encode(challenge.toBytes()));
              }
            });
    Team team = new Team(node, "treasury", 2, 1, List.of(passkey));
    String members =
        "\"origin\":\"https://example.com\",\"challenge\":\"DIGEST\",\"type\":\"webauthn.get\"}";

    for (String start : List.of("{", "{\"other_keys_can_be_added_here\":{\"a\":[1]},")) {
      template.set(start + members);
      assertThat(team.send(team.sync(team.payment(1)), passkey).execution()).isPresent();
    }
    for (String bad : List.of("{\"challenge\":\"AA\"," + members, "{" + members + "{}", "[1, 2]")) {
      template.set(bad);
      team.refuses(ErrorCode.INVALID_INPUT, team.signed(team.sync(team.payment(1)), team.people));
    }
  }

  @Test
  void twoInstancesRacingToExecuteOneProposalGiveOneResult() {
    Team team = new Team(node, "treasury", 2, 2);
    Node second = secondInstance(node);
    Operation.Execute execute = team.propose(0, team.payment(5), team.people.subList(0, 2));
    Account before = team.state();
    // Each has a good proof of its own and another blockhash, so two winners would pay twice.
    List<AccountRequest> requests =
        team.people.stream().map(each -> team.signed(execute, List.of(each))).toList();

    AccountClient.Result winner = race(second, requests, ErrorCode.INVALID_STATE);

    assertThat(noncesUsed(team.state().settings())).isEqualTo(noncesUsed(before.settings()) + 1);
    for (Node instance : List.of(node, second)) {
      assertThat(new AccountClient(instance.admin()).execution(team.name, 0, execute.index()))
          .isEqualTo(winner.execution().orElseThrow());
    }
  }

  @Test
  void twoInstancesRacingToSpendOneLimitGiveOneResult() {
    Team team = new Team(node, "treasury", 2, 1);
    Node second = secondInstance(node);
    List<Person> first = team.people.subList(0, 1);
    team.send(team.change(limit(team.people)), first);
    List<Operation.Execute> approved =
        Stream.generate(() -> team.propose(1, team.payment(60), first)).limit(5).toList();
    List<AccountRequest> requests =
        IntStream.range(0, 5)
            .mapToObj(i -> team.signed(1, approved.get(i), List.of(team.people.get(i))))
            .toList();

    race(second, requests, ErrorCode.POLICY_REFUSED);

    assertThat(team.state().policy(1).spent()).isEqualTo(U64.of(60));
    assertThat(approved)
        .extracting(each -> team.client.transaction(team.name, 1, each.index()).status())
        .containsOnly(AccountTransaction.Status.EXECUTED, AccountTransaction.Status.APPROVED)
        .containsOnlyOnce(AccountTransaction.Status.EXECUTED);
  }

  /** Sends the requests together, half to each instance, and returns the only one to succeed. */
  private AccountClient.Result race(Node second, List<AccountRequest> requests, ErrorCode lost) {
    List<AccountClient> clients =
        List.of(new AccountClient(node.admin()), new AccountClient(second.admin()));
    List<Optional<AccountClient.Result>> results =
        together(
            requests.size(),
            i -> {
              try {
                return Optional.of(clients.get(i % 2).send(requests.get(i)));
              } catch (Refusal refusal) {
                assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(lost);
                return Optional.empty();
              }
            });
    List<AccountClient.Result> winners = results.stream().flatMap(Optional::stream).toList();
    assertThat(winners).hasSize(1);
    return winners.get(0);
  }

  private static SettingsAction limit(List<Person> people) {
    PolicyTerms.Rule rule = new PolicyTerms.SpendingLimit(null, U64.of(100), 3600, List.of());
    return new SettingsAction.CreatePolicy(new PolicyTerms(rule, Team.signers(people), 1, 0, 0, 0));
  }

  private static long noncesUsed(Consensus consensus) {
    return consensus.members().stream().mapToLong(member -> member.nonce().bits()).sum();
  }

  private static void assertSigned(
      Team team, AccountRequest request, Payload payload, AccountClient.Result result) {
    Execution execution = result.execution().orElseThrow();
    SolanaTransaction expected =
        SolanaTransaction.compile(
            result.account().vaultAddress(),
            ((Payload.Solana) payload).instructions(),
            request.context().blockHash());
    assertThat(result.account().vault().hasSigned(expected, execution.signature())).isTrue();
    assertThat(execution.bytes().toBytes())
        .isEqualTo(expected.with(List.of(execution.signature())).toBytes());
    assertThat(team.client.execution(team.name, 0, result.transaction().orElseThrow().index()))
        .isEqualTo(execution);
  }
}
