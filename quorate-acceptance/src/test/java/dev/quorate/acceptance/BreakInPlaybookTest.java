package dev.quorate.acceptance;

import static dev.quorate.server.internal.testing.EnrolledUser.MESSAGE;
import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.cli.internal.QuorateCommand;
import dev.quorate.client.Endpoint;
import dev.quorate.client.threshold.ThresholdKey;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.QuorateServer;
import dev.quorate.server.internal.keystore.RootSecret;
import dev.quorate.server.internal.setup.LocalFleet;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Fixtures;
import dev.quorate.server.internal.testing.FleetCall;
import dev.quorate.server.internal.testing.FleetUser;
import dev.quorate.server.internal.threshold.RelayerSettings;
import dev.quorate.server.internal.threshold.fleet.CosignerRoutes;
import dev.quorate.server.internal.threshold.fleet.FleetSettings;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows "The coordinator broken into" in docs/operations/fleet.md, with the commands that it
 * names.
 */
class BreakInPlaybookTest {
  private static final String SHARED_SECRET = "fleet-shared.secret";
  @TempDir private Path temp;
  private final List<QuorateServer> running = new ArrayList<>();
  private Path coordinator;
  private List<Path> cosigners;

  @Test
  void everyKeyStillSignsAtItsEndAndTheOldCallerIsShutOut() {
    LocalFleet fleet = new LocalFleet(temp, 2, 2);
    fleet.create(
        true, id -> Hosts.freeLoopbackPort(), Clock.systemUTC(), Fixtures::withQuickUnlock);
    coordinator = fleet.coordinatorConfig();
    cosigners = List.of(fleet.cosignerConfig(1), fleet.cosignerConfig(2));
    edit(coordinator, "timeout_ms = 8000", "timeout_ms = 60000");
    FleetUser dkg = enrol();
    edit(coordinator, "share_mode = \"dkg\"", "share_mode = \"derived\"");
    FleetUser derived = enrol();
    edit(coordinator, "share_mode = \"derived\"", "share_mode = \"kv\"");
    FleetUser kv = enrol();
    Endpoint stolen =
        Endpoint.fromProfile(coordinator.resolveSibling("cosigners/coordinator-at-1.toml"));
    stopAll();

    replaceTheCoordinatorsCallers();
    replaceTheSharedSecret();
    assertThat(
            reseal("storage", coordinator, RelayerSettings.STORAGE_SECRET_NAME)
                .get("changed")
                .asInt())
        .isOne();
    replaceTheSecretOf(cosigners.get(0));
    edit(coordinator, "share_mode = \"kv\"", "share_mode = \"dkg\"");
    restartAll();

    assertThat(run(cosigners.get(0), "audit search").toString()).contains("secret.reseal");
    List.of(dkg, derived, kv).forEach(FleetUser::pay);
    assertThat(run(coordinator, "fleet refresh").get("changed").asInt()).isOne();
    dkg.pay();
    List.of(derived, kv).forEach(BreakInPlaybookTest::moveToANewKey);
    new Api(stolen).post(FleetCall.ROOT + "status", "{}").refused(ErrorCode.UNAUTHORIZED);
    assertACosignerThatIsLeftRunningStoresNoShare();
  }

  @AfterEach
  void stopAll() {
    running.forEach(QuorateServer::close);
    running.clear();
  }

  private void replaceTheCoordinatorsCallers() {
    for (int id = 1; id <= cosigners.size(); id++) {
      Path cosigner = cosigners.get(id - 1);
      run(cosigner, "caller revoke coordinator-at-" + id);
      run(cosigner, "caller add second --role coordinator --certificate");
      edit(
          coordinator,
          "cosigners/coordinator-at-" + id + ".toml",
          cosigner.resolveSibling("callers/second/second.toml").toString());
    }
  }

  private void replaceTheSharedSecret() {
    String secret = Base64Url.randomId(new SecureRandom());
    members().forEach(member -> DurableFiles.replace(member.resolveSibling(SHARED_SECRET), secret));
  }

  /** With 2 of 2, no repair could stand in for this. */
  private void replaceTheSecretOf(Path cosigner) {
    String pinned =
        CosignerRoutes.publicKeyOf(
                RootSecret.inFile(cosigner.resolveSibling(FleetSettings.OWN_SECRET_NAME)))
            .toHex();
    JsonNode result = reseal("cosigner", cosigner, FleetSettings.OWN_SECRET_NAME);
    assertThat(result.get("changed").asInt()).isOne();
    members().forEach(member -> edit(member, pinned, result.get("public_key").asText()));
  }

  private void assertACosignerThatIsLeftRunningStoresNoShare() {
    reseal("cosigner", cosigners.get(1), FleetSettings.OWN_SECRET_NAME);

    Endpoint admin = Endpoint.fromProfile(coordinator.resolveSibling("admin.toml"));
    assertRefused(ErrorCode.COSIGNER_LOST, () -> new FleetUser(admin));
    assertThat(run(cosigners.get(1), "audit search --code key_store_unavailable").toString())
        .contains("quorate reseal");
  }

  private static JsonNode reseal(String what, Path config, String secret) {
    Path old = config.resolveSibling("old.secret");
    DurableFiles.rename(config.resolveSibling(secret), old);
    JsonNode result = run(config, "reseal " + what, "--from", old.toString());
    DurableFiles.delete(old);
    return result;
  }

  private static void moveToANewKey(FleetUser user) {
    ThresholdKey next = user.client.rotate(user.key);
    user.client.retire(user.key.account(), user.key.publicKey());

    assertThat(next.relayer().shareDerivation()).isEqualTo("fleet_dkg_v1");
    FleetUser.assertJdkAccepts(
        next.publicKey().toEd25519().toBytes(),
        MESSAGE.digest().toBytes(),
        user.client.signer(next).sign(MESSAGE).toBytes());
    assertRefused(ErrorCode.KEY_REVOKED, user::pay);
  }

  private FleetUser enrol() {
    restartAll();
    return new FleetUser(Endpoint.fromProfile(coordinator.resolveSibling("admin.toml")));
  }

  private void restartAll() {
    stopAll();
    members()
        .forEach(
            config ->
                running.add(QuorateServer.start(Config.read(config, Map.of()), Clock.systemUTC())));
  }

  private Stream<Path> members() {
    return Stream.concat(cosigners.stream(), Stream.of(coordinator));
  }

  private static void edit(Path file, String from, String to) {
    String text = InputFiles.parse(file, InputFiles::decode);
    assertThat(text).contains(from);
    DurableFiles.replace(file, text.replace(from, to));
  }

  private static JsonNode run(Path config, String command, String... more) {
    List<String> arguments = new ArrayList<>(List.of(command.split(" ")));
    arguments.addAll(List.of(more));
    arguments.addAll(List.of("--json", "--data", config.getParent().toString()));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        QuorateCommand.execute(
            new PrintWriter(out), new PrintWriter(err), arguments.toArray(String[]::new));
    assertThat(exit).as("%s: %s", command, err).isZero();
    return Json.parse(out.toString());
  }
}
