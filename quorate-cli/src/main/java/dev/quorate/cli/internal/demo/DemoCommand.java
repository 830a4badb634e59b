package dev.quorate.cli.internal.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.io.internal.Json;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code quorate demo}. */
@Command(
    name = "demo",
    description = "Watch Quorate work, with real servers and fresh keys in a temporary folder.")
public final class DemoCommand implements Runnable {
  enum Story {
    ORACLE,
    MINT,
    THRESHOLD,
    FLEET,
    ACCOUNT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES} (default: all).")
  private @Nullable Story only;

  @Option(
      names = "--serve",
      description = "Instead, leave a populated system running, to explore in the console.")
  private boolean serve;

  @Mixin private Output out;

  @Override
  public void run() {
    if (serve) {
      serveUntilStopped();
      return;
    }

    ObjectNode results = Json.object();
    for (Story story : only == null ? List.of(Story.values()) : List.of(only)) {
      if (!results.isEmpty() && !out.isJson()) {
        out.line("");
      }
      try (Stage stage = new Stage(out.isJson() ? out::note : out::line)) {
        results.set(story.toString(), tell(story, stage));
      }
    }
    if (out.isJson()) {
      out.result(only == null ? results : results.path(only.toString()), "");
    }
  }

  private void serveUntilStopped() {
    if (only != null) {
      throw new WrongUsage("--serve shows every use, so it takes no name");
    }
    try (Stage stage = new Stage(out::note)) {
      new Showcase(stage).open(link -> out.result(Json.object().put("link", link), link));
      new CountDownLatch(1).await();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private static JsonNode tell(Story story, Stage stage) {
    return switch (story) {
      case MINT -> MintDemo.withItsOwnLedger(stage).run();
      case THRESHOLD -> new ThresholdDemo(stage).run();
      case FLEET -> new FleetDemo(stage).run();
      case ACCOUNT -> new AccountDemo(stage).run();
      case ORACLE -> new OracleDemo(stage).run();
    };
  }
}
