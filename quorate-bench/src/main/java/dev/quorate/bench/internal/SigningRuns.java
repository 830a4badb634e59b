package dev.quorate.bench.internal;

import dev.quorate.client.internal.DurableFiles;
import dev.quorate.client.internal.Hosts;
import dev.quorate.client.internal.InputFiles;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.server.internal.setup.ProductionSetup;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.testbed.internal.PostgresCluster;
import dev.quorate.testbed.internal.SoftHsmFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;

/** {@code POST /v1/sign} with one key, under load, with every commit synced. */
final class SigningRuns {
  private static final int SMALL_LOG = 100_000;
  private static final int LARGE_LOG = 1_000_000;
  private static final Duration ROUND = Duration.ofSeconds(1);

  private SigningRuns() {}

  private record Rates(double signing, double overNoOp) {}

  /** One process throughout. Signing its way to the smaller log is what warms it up. */
  static void sqlite(Run run) {
    Agent agent = Agent.withFileKey(Server.install(run.path("agent"), Agent.SERVICES));
    Server server = Server.start(run, agent.config());
    Rates small;
    try (HttpLoad load = new HttpLoad(List.of(server))) {
      run.note("signing up to 100,000 audit rows");
      while (agent.requests() < SMALL_LOG) {
        load.run(ROUND.dividedBy(4), Agent::noOp, new Samples());
        load.run(ROUND.dividedBy(2), agent::nextExchange, new Samples());
      }
      // Waits out the optimising compiler, on the route that adds no rows.
      load.run(ROUND.multipliedBy(3), Agent::noOp, new Samples());
      small = besideNoOp(run, "sign.sqlite", load, agent);
    }
    run.report().ratio(Ratio.SIGN_VS_NOOP, small.overNoOp());

    run.note("growing the log to 1,000,000 rows");
    History.growTo(agent, LARGE_LOG);
    try (HttpLoad load = new HttpLoad(List.of(server))) {
      load.run(ROUND.multipliedBy(2), agent::nextExchange, new Samples());
      Rates large = besideNoOp(run, "sign.sqlite_million", load, agent);
      run.report().ratio(Ratio.SIGN_AT_10X, large.signing() / small.signing());
    }
    agent.requireAllAudited();
    if (!run.isQuick()) {
      AuditRun.measure(run, agent);
    }
    run.unlessMissing(
        "memory",
        () -> run.report().figure("sign.sqlite_million.peak_resident_mb", server.peakMegabytes()));
  }

  static void postgres(Run run) {
    if (!PostgresCluster.isInstalled()) {
      throw new Missing(PostgresCluster.NOT_INSTALLED);
    }
    PostgresCluster cluster = new PostgresCluster();
    run.atEnd(cluster::close);
    PostgresDatabase database = new PostgresDatabase(cluster.url(), cluster.passwordFile());
    Agent agent =
        Agent.withFileKey(
            Server.install(
                run.path("agent"),
                Agent.SERVICES,
                new ProductionSetup.Storage(database, null),
                UnaryOperator.identity()));
    Server first = Server.start(run, agent.config());
    alone(run, "sign.postgres_1", List.of(first), agent);

    Path secondConfig = agent.config().resolveSibling("second.toml");
    DurableFiles.create(
        secondConfig,
        InputFiles.parse(agent.config(), InputFiles::decode)
            .replace("port = " + first.url().getPort(), "port = " + Hosts.freeLoopbackPort()));
    alone(run, "sign.postgres_2", List.of(first, Server.start(run, secondConfig)), agent);
  }

  static void softHsm(Run run) {
    if (!SoftHsmFolder.isInstalled()) {
      throw new Missing(SoftHsmFolder.NOT_INSTALLED);
    }
    String pin = UUID.randomUUID().toString();
    SoftHsmFolder token = SoftHsmFolder.create(run.path("hsm"), pin);
    token.addToken(pin);
    Path config =
        Server.install(
            run.path("agent"),
            Agent.SERVICES,
            ProductionSetup.Storage.IN_FOLDER,
            text -> text + token.section());
    ProcessBuilder generate =
        run.quorate(256, "key", "generate", "--store", "pkcs11", "--config", config);
    generate.environment().putAll(token.environment());
    Agent agent = new Agent(config, Ed25519PublicKey.fromHex(run.exec(generate)));
    alone(run, "sign.softhsm", Server.start(run, List.of(config), token.environment()), agent);
  }

  /** The two take turns, so that a slow spell of the machine meets both. */
  private static Rates besideNoOp(Run run, String name, HttpLoad load, Agent agent) {
    Samples signing = new Samples();
    Samples noOp = new Samples();
    Samples signingWaits = new Samples();
    Samples noOpWaits = new Samples();
    for (int round = 0; round < run.choose(5, 7); round++) {
      noOp.add(load.run(ROUND.dividedBy(2), Agent::noOp, noOpWaits));
      signing.add(load.run(ROUND, agent::nextExchange, signingWaits));
    }
    run.report().figure(name + ".per_second", signing.median());
    run.report().latencies(name, signingWaits);
    run.report().figure(name + ".noop.per_second", noOp.median());
    run.report().latencies(name + ".noop", noOpWaits);
    return new Rates(signing.median(), signing.median() / noOp.median());
  }

  private static void alone(Run run, String name, List<Server> servers, Agent agent) {
    try (HttpLoad load = new HttpLoad(servers)) {
      load.run(ROUND.multipliedBy(run.choose(3, 30)), agent::nextExchange, new Samples());
      Samples waits = new Samples();
      run.report()
          .figure(
              name + ".per_second",
              load.run(ROUND.multipliedBy(run.choose(2, 10)), agent::nextExchange, waits));
      run.report().latencies(name, waits);
    }
    agent.requireAllAudited();
  }
}
