package dev.quorate.cli.internal.threshold;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.Local;
import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.ProgressBar;
import dev.quorate.cli.internal.Remote;
import dev.quorate.cli.internal.Times;
import dev.quorate.cli.internal.demo.ServerProcess;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.frost.ParticipantId;
import dev.quorate.io.internal.Causes;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Shell;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.http.ListenSettings;
import dev.quorate.server.internal.keystore.RootSecret;
import dev.quorate.server.internal.setup.LocalFleet;
import dev.quorate.server.internal.store.Progress;
import dev.quorate.server.internal.threshold.RelayerSettings;
import dev.quorate.server.internal.threshold.fleet.Coordinator;
import dev.quorate.server.internal.threshold.fleet.CosignerRoutes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code quorate fleet}. */
@Command(name = "fleet", description = "Run and look after the cosigners behind a relayer.")
public final class FleetCommands {
  @Command(
      description =
          "Show each cosigner's health, latency and last fault. Exits with 1 if too few are up to"
              + " sign.")
  int status(@Mixin Remote remote, @Mixin Output out) {
    JsonNode fleet = Transports.to(remote.endpoint()).get("/v1/fleet", Value::json);
    ArrayNode shown = fleet.path("cosigners").deepCopy();
    for (JsonNode cosigner : shown) {
      JsonNode fault = cosigner.path("last_fault");
      ((ObjectNode) cosigner)
          .put(
              "last_fault",
              fault.isObject()
                  ? Times.show(fault.path("time_ms").asLong())
                      + " "
                      + fault.path("message").asText()
                  : "");
    }
    long up = shown.findValuesAsText("health").stream().filter("up"::equals).count();
    int needed = fleet.path("threshold").asInt();
    out.result(
        fleet,
        Output.table(shown, "cosigner_id", "url", "health", "latency_ms", "last_fault")
            + "\n"
            + up
            + " up; "
            + needed
            + " needed to sign");
    return up >= needed ? 0 : 1;
  }

  @Command(
      description = "On the coordinator: renew every share of every key. The keys stay the same.")
  int refresh(@Mixin Local local, @Mixin Output out) {
    return report("Refreshed", forEachKey(local, out, Coordinator::refreshAll), out);
  }

  @Command(description = "On the coordinator: rebuild the shares of a cosigner that was replaced.")
  int repair(
      @Parameters(paramLabel = "COSIGNER_ID") int id, @Mixin Local local, @Mixin Output out) {
    return report(
        "Repaired",
        forEachKey(local, out, (fleet, bar) -> fleet.repair(new ParticipantId(id), bar)),
        out);
  }

  @Command(
      name = "rotate-to-dkg",
      description = "On the coordinator: hand every dealer-mode key over to the cosigners.")
  int rotateToDkg(@Mixin Local local, @Mixin Output out) {
    RelayerSettings relayer = local.config().relayer();
    if (relayer == null || relayer.shareMode() != RelayerSettings.ShareMode.DKG) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "set share_mode = \"dkg\" under [threshold] and restart the coordinator first, so that no"
              + " new dealer key appears");
    }
    int status =
        report(
            "Handed over",
            forEachKey(local, out, (fleet, bar) -> fleet.takeOverAll(relayer, bar)),
            out);
    if (status == 0) {
      out.note(
          "The master secret and older backups still yield these keys' relayer shares. See"
              + " docs/operations/fleet.md before you destroy them.");
    }
    return status;
  }

  @Command(
      description =
          "Print the public key to pin for a cosigner's secret file, making the file if there is"
              + " none.")
  void identity(@Parameters(paramLabel = "FILE") Path file, @Mixin Output out) {
    if (Files.notExists(file)) {
      RootSecret.create(file);
      out.note("Made " + file);
    }
    String key = CosignerRoutes.publicKeyOf(RootSecret.inFile(file)).toHex();
    out.result(Json.object().put("public_key", key), key);
  }

  @Command(
      description =
          "Start a coordinator and its cosigners on this machine, setting them up on first use.")
  void local(
      @Option(names = "--data", required = true, paramLabel = "DIR") Path folder,
      @Option(
              names = "--threshold",
              paramLabel = "T",
              defaultValue = "2",
              description = "On first use (default: 2).")
          int threshold,
      @Option(
              names = "--cosigners",
              paramLabel = "N",
              defaultValue = "3",
              description = "On first use (default: 3).")
          int size,
      @Option(names = "--dealer", description = "On first use: dealer mode rather than DKG.")
          boolean dealer,
      @Option(
              names = "--port",
              paramLabel = "N",
              defaultValue = "8740",
              description =
                  "On first use: the coordinator's; the cosigners take the next ones. 0 takes any"
                      + " free ports.")
          int port,
      @Mixin Output out)
      throws InterruptedException {
    LocalFleet fleet = new LocalFleet(folder, threshold, size);
    if (Files.notExists(fleet.coordinatorConfig())) {
      fleet.create(
          !dealer,
          id -> port == 0 ? Hosts.freeLoopbackPort() : port + id,
          Clock.systemUTC(),
          UnaryOperator.identity());
    }
    Config coordinator = Config.read(fleet.coordinatorConfig());
    if (coordinator.fleet() == null) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the set-up of " + folder + " was interrupted; delete the folder and start again");
    }
    List<ServerProcess> servers = new CopyOnWriteArrayList<>();
    coordinator
        .fleet()
        .members()
        .keySet()
        .forEach(id -> servers.add(ServerProcess.serving(fleet.cosignerConfig(id.value()))));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> servers.forEach(ServerProcess::stop)));
    // The coordinator comes last, or it would count each cosigner's start as a fault.
    servers.forEach(ServerProcess::awaitReady);
    ServerProcess last = ServerProcess.serving(fleet.coordinatorConfig());
    servers.add(last);
    last.awaitReady();
    String url =
        ListenSettings.url(false, coordinator.listen().host(), coordinator.listen().port());
    out.result(Json.object().put("url", url), "Listening on " + url);
    out.note("Try: quorate fleet status --data " + Shell.quote(coordinator.folder()));
    new CountDownLatch(1).await();
  }

  private static Coordinator.Tally forEachKey(
      Local local, Output out, BiFunction<Coordinator, Progress, Coordinator.Tally> task) {
    try (ProgressBar bar = out.progress("keys", 1)) {
      return local.with(here -> task.apply(here.coordinator(), bar));
    }
  }

  private static int report(String verb, Coordinator.Tally tally, Output out) {
    tally
        .failed()
        .forEach((key, refusal) -> out.note("quorate: " + key + ": " + Causes.explain(refusal)));
    out.result(
        Json.object()
            .put("changed", tally.changed())
            .put("unchanged", tally.unchanged())
            .put("failed", tally.failed().size()),
        "%s: %d. Already in order: %d. Failed: %d."
            .formatted(verb, tally.changed(), tally.unchanged(), tally.failed().size()));
    return tally.failed().isEmpty() ? 0 : 1;
  }
}
