package dev.quorate.cli.internal;

import dev.quorate.cli.internal.demo.ServerProcess;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Causes;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.QuorateServer;
import dev.quorate.server.internal.account.AccountSettings;
import dev.quorate.server.internal.account.Explorer;
import dev.quorate.server.internal.setup.DevelopmentSetup;
import dev.quorate.server.internal.store.PostgresDatabase;
import java.nio.file.Path;
import java.time.Clock;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Run the server until it is told to stop.")
final class ServeCommand implements Callable<Integer> {
  // EX_TEMPFAIL, so that a supervisor can tell an outage from a fault that needs an operator.
  private static final int TRY_AGAIN_LATER = 75;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Production: the file that init wrote.")
  private @Nullable Path configFile;

  @Option(
      names = "--dev",
      description =
          "Development: plain HTTP on 127.0.0.1, with keys, markets and a token set up for you.")
  private boolean development;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "With --dev: where to keep everything.")
  private @Nullable Path folder;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "With --dev: 0 takes any free port (default: 8740).")
  private @Nullable Integer port;

  @Option(
      names = "--solana-rpc",
      paramLabel = "URL",
      description = "With --dev: the node that smart accounts pay through, such as chain local.")
  private @Nullable String solanaRpc;

  @Mixin private WebhookOptions webhook;
  @Mixin private Output out;

  @Override
  public Integer call() throws InterruptedException {
    Config config = config();
    QuorateServer server;
    try {
      server = QuorateServer.start(config, Clock.systemUTC());
    } catch (Refusal refusal) {
      if (refusal.code() != ErrorCode.STORE_UNAVAILABLE
          || !(config.database() instanceof PostgresDatabase)) {
        throw refusal;
      }
      out.note("quorate: " + Causes.explain(refusal));
      return TRY_AGAIN_LATER;
    }
    Runtime.getRuntime().addShutdownHook(new Thread(server::close, "quorate-shutdown"));
    if (config.development()) {
      DevelopmentSetup.announce(config.folder(), server.url());
      out.note(
          "Development mode: every key is on this machine. The token is in "
              + config.folder().resolve("admin.token"));
      if (config.servesConsole()) {
        out.note(
            "Join the console with this single-use link: "
                + DevelopmentSetup.invite(server.installation()));
      }
    }
    out.result(Json.object().put("url", server.url()), "Listening on " + server.url());
    if (Boolean.getBoolean(ServerProcess.EXIT_WITH_PARENT)) {
      ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().join());
    } else {
      new CountDownLatch(1).await();
    }
    return 0;
  }

  private Config config() {
    if (configFile != null && !development && folder == null && port == null && solanaRpc == null) {
      if (webhook.isGiven()) {
        throw new WrongUsage("in production, only [[webhooks]] in the config names a webhook");
      }
      return Config.read(configFile);
    }
    if (development && folder != null && configFile == null) {
      AccountSettings accounts =
          solanaRpc == null
              ? new AccountSettings(null, null)
              : new AccountSettings(RpcAddress.of(solanaRpc), null, Explorer.forTrialOn(solanaRpc));
      return webhook.addTo(
          DevelopmentSetup.prepare(
                  folder, port == null ? Config.DEFAULT_PORT : port, Clock.systemUTC())
              .withAccounts(accounts));
    }
    throw new WrongUsage("use either serve --config FILE, or serve --dev --data DIR [--port N]");
  }
}
