package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Prover;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.server.internal.account.Team.Person;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each case runs on a version 1 and a version 2 account of its own, 3 of 5, on a shared server. */
class AccountRefusalsTest extends ServerTest {
  private static final Payload MESSAGE = new Payload.Statement(Blob.fromHex("0102"));

  private Node node;
  private Node otherDeployment;

  @TestFactory
  Stream<DynamicTest> refusesAndChangesNoNonce() {
    node = node(plan -> plan.accounts = true);
    otherDeployment = node(plan -> plan.accounts = true);
    return Stream.of(
            onBothVersions("replay", this::replay),
            onBothVersions("stale-nonce", this::staleNonce),
            onBothVersions("another-account", team -> signedFor(team.twin(), team)),
            onBothVersions(
                "another-deployment",
                team -> signedFor(team.twinOn(otherDeployment, team.name), team)),
            onBothVersions("another-operation", this::anotherOperation),
            onBothVersions("another-payload", this::anotherPayload),
            onBothVersions("wrong-key", this::wrongKey),
            onBothVersions("missing-permission", this::missingPermission),
            onBothVersions("too-few-signers", this::tooFewSigners),
            onBothVersions("parent-plus-session-key", this::parentPlusSessionKey),
            onBothVersions("cross-p256-duplicate", this::crossP256Duplicate),
            onBothVersions("expired-session-key", this::expiredSessionKey),
            onBothVersions("stale-proposal", this::staleProposal))
        .flatMap(cases -> cases);
  }

  private Stream<DynamicTest> onBothVersions(String name, Consumer<Team> check) {
    return Stream.of(1, 2)
        .map(
            version ->
                DynamicTest.dynamicTest(
                    name + " under V" + version,
                    () -> check.accept(new Team(node, name + version, version, 3))));
  }

  private void replay(Team team) {
    Operation.Sync sync = team.sync(MESSAGE);
    AccountRequest request = team.signed(sync, team.people);
    team.client.send(request);

    team.refuses(ErrorCode.STALE_NONCE, request);
    // Nor does it help to claim the next nonce for an old signature.
    for (Proof old : request.proofs()) {
      team.refuses(
          ErrorCode.INVALID_SIGNATURE,
          with(request, List.of(new Proof(old.signer(), U64.of(2), old.evidence()))));
    }
  }

  private void staleNonce(Team team) {
    for (Person person : team.people) {
      AccountRequest early = team.signed(team.sync(MESSAGE), team.people);
      team.send(
          new Operation.CreateBuffer(new Operation.Buffer(person.key(), 0, hash(0)), 1), person);

      assertBlames(person, team.refuses(ErrorCode.STALE_NONCE, early));
    }
  }

  private void signedFor(Team other, Team team) {
    Operation sync = team.sync(MESSAGE);
    AccountRequest theirs = other.signed(sync, team.people);

    refusesEachOf(theirs, team, sync);
    assertThat(other.client.send(theirs).execution()).isPresent();
  }

  private void anotherOperation(Team team) {
    Operation.Sync sync = team.sync(MESSAGE);
    refusesEachOf(
        team.signed(new Operation.CreateTransaction(sync.index(), MESSAGE), team.people),
        team,
        sync);

    Operation.Execute open = team.propose(0, MESSAGE, List.of());
    Operation rejection = new Operation.Vote(open.index(), MESSAGE, Operation.Choice.REJECT);
    refusesEachOf(team.signed(rejection, team.people), team, Team.approval(open));
  }

  private void anotherPayload(Team team) {
    Payload large = team.payment(1_000_000);
    refusesEachOf(team.signed(team.sync(team.payment(1)), team.people), team, team.sync(large));

    Operation.Execute open = team.propose(0, large, List.of());
    Operation misled = Team.approval(new Operation.Execute(open.index(), team.payment(1)));
    refusesEachOf(team.signed(misled, team.people), team, Team.approval(open));
    team.refuses(ErrorCode.INVALID_STATE, team.signed(misled, team.people.subList(0, 1)));
  }

  private void wrongKey(Team team) {
    Operation sync = team.sync(MESSAGE);
    List<Person> impostors = new ArrayList<>();
    for (Person person : team.people) {
      Person stranger =
          person.signer().type() == Signer.Type.P256_WEBAUTHN
              ? Team.holding(new SoftwarePasskey("https://" + Team.RP_ID))
              : Team.person(person.signer().type(), "stranger");
      impostors.add(new Person(person.signer(), Prover.of(person.key(), stranger.prover()::prove)));
      Bytes32 digest = sync.digest(team.state().settings().key(), U64.of(1));
      Proof own = new Proof(stranger.key(), U64.of(1), stranger.prover().prove(digest));
      team.refuses(ErrorCode.UNKNOWN_SIGNER, with(team.signed(sync, List.of()), List.of(own)));
    }
    refusesEachOf(team.signed(sync, impostors), team, sync);
  }

  private void missingPermission(Team full) {
    List<Person> people = new ArrayList<>(full.people);
    people.set(1, people.get(1).only(Permission.VOTE, Permission.EXECUTE));
    people.set(2, people.get(2).only(Permission.INITIATE, Permission.EXECUTE));
    people.set(3, people.get(3).only(Permission.INITIATE, Permission.VOTE));
    Team team = new Team(node, full.name + "-limited", full.version, 1, people);
    ErrorCode missing = ErrorCode.MISSING_PERMISSION;

    Operation create = new Operation.CreateTransaction(U64.of(1), MESSAGE);
    assertBlames(people.get(1), team.refuses(missing, team.signed(create, people.subList(1, 2))));
    team.refuses(missing, team.signed(team.sync(MESSAGE), people.subList(1, 2)));
    team.refuses(ErrorCode.QUORUM_NOT_MET, team.signed(team.sync(MESSAGE), people.subList(2, 3)));
    team.refuses(missing, team.signed(team.sync(MESSAGE), people.subList(3, 4)));
    Operation.Execute execute = team.propose(0, MESSAGE, List.of());
    team.refuses(missing, team.signed(Team.approval(execute), people.subList(2, 3)));
    team.send(Team.approval(execute), people.get(1));
    team.refuses(missing, team.signed(execute, people.subList(3, 4)));
    assertThat(team.send(execute, people.get(2)).execution()).isPresent();
  }

  private void tooFewSigners(Team team) {
    List<Person> two = team.people.subList(0, 2);
    AccountRequest request = team.signed(team.sync(MESSAGE), two);
    team.refuses(ErrorCode.QUORUM_NOT_MET, request);
    List<Proof> twice =
        Stream.concat(request.proofs().stream(), request.proofs().stream()).toList();
    team.refuses(ErrorCode.QUORUM_NOT_MET, with(request, twice));
    team.refuses(ErrorCode.INVALID_INPUT, with(request, List.of()));

    Operation execute = team.propose(0, MESSAGE, two);
    team.refuses(ErrorCode.INVALID_STATE, team.signed(execute, two.subList(0, 1)));
  }

  private void parentPlusSessionKey(Team team) {
    withEachSessionKey(
        team,
        (parent, session) -> {
          team.refuses(
              ErrorCode.QUORUM_NOT_MET,
              team.signed(team.sync(MESSAGE), List.of(team.people.get(0), parent, session)));
          Operation approval = Team.approval(team.propose(0, MESSAGE, List.of(session)));
          team.refuses(ErrorCode.ALREADY_EXISTS, team.signed(approval, List.of(parent)));
        });
  }

  private void expiredSessionKey(Team team) {
    withEachSessionKey(
        team,
        (parent, session) -> {
          clock.advance(Duration.ofSeconds(59));
          team.send(new Operation.CreateTransaction(team.sync(MESSAGE).index(), MESSAGE), session);
          clock.advance(Duration.ofSeconds(1));
          Operation create = new Operation.CreateTransaction(team.sync(MESSAGE).index(), MESSAGE);
          assertBlames(
              session,
              team.refuses(ErrorCode.SESSION_KEY_EXPIRED, team.signed(create, List.of(session))));
        });
  }

  /** Each lasts a minute. A native signer, and so all of version 1, is refused one. */
  private void withEachSessionKey(Team team, BiConsumer<Person, Person> check) {
    for (Person parent : team.people) {
      Person session = Team.person(Signer.Type.NATIVE, "session of " + parent.key());
      Operation create =
          new Operation.CreateSessionKey(
              parent.key(),
              new Member.Session(
                  Ed25519PublicKey.fromBytes(session.key().toBytes()), clock.millis() / 1000 + 60));
      if (parent.signer().type() == Signer.Type.NATIVE) {
        team.refuses(ErrorCode.INVALID_INPUT, team.signed(create, List.of(parent)));
      } else {
        team.send(create, parent);
        check.accept(parent, session);
      }
    }
  }

  private void crossP256Duplicate(Team team) {
    Person passkey = Team.person(Signer.Type.P256_WEBAUTHN, "");
    Signer sameKey =
        Signer.of(Signer.Type.P256_NATIVE, passkey.signer().publicKey(), Permission.ALL);
    ErrorCode code = team.version == 1 ? ErrorCode.MIGRATION_REQUIRED : ErrorCode.INVALID_QUORUM;

    team.refuses(
        code, team.signed(team.change(new SettingsAction.AddSigner(sameKey)), team.people));
    List<Person> both = List.of(passkey, new Person(sameKey, passkey.prover()));
    assertRefused(
        ErrorCode.INVALID_QUORUM, () -> new Team(node, team.name + "-both", team.version, 2, both));
  }

  private void staleProposal(Team team) {
    Operation.Execute active = team.propose(0, MESSAGE, team.people.subList(0, 2));
    Operation approved = team.propose(0, team.payment(1), team.people.subList(0, 3));
    Payload loosening = new Payload.Settings(List.of(new SettingsAction.SetThreshold(1)));
    Operation approvedChange = team.propose(0, loosening, team.people.subList(0, 3));

    team.send(team.change(new SettingsAction.SetThreshold(2)), team.people);

    for (Operation stale : List.of(Team.approval(active), approved, approvedChange)) {
      team.refuses(ErrorCode.STALE_PROPOSAL, team.signed(stale, team.people.subList(4, 5)));
    }
  }

  /** Puts each forged proof in turn among the others' good ones. */
  private static void refusesEachOf(AccountRequest forged, Team team, Operation operation) {
    AccountRequest good = team.signed(operation, team.people);
    for (int i = 0; i < team.people.size(); i++) {
      List<Proof> proofs = new ArrayList<>(good.proofs());
      proofs.set(i, forged.proofs().get(i));
      List<Proof> sent = operation instanceof Operation.Sync ? proofs : proofs.subList(i, i + 1);
      assertBlames(team.people.get(i), team.refuses(ErrorCode.INVALID_SIGNATURE, with(good, sent)));
    }
  }

  private static AccountRequest with(AccountRequest request, List<Proof> proofs) {
    return new AccountRequest(
        request.account(),
        request.policyId(),
        request.operation(),
        proofs,
        null,
        request.context());
  }

  private static void assertBlames(Person culprit, Refusal refusal) {
    assertThat(refusal.facts()).containsEntry(Refusal.CULPRIT, culprit.key().toString());
  }
}
