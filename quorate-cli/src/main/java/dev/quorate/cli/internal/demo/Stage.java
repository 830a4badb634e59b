package dev.quorate.cli.internal.demo;

import dev.quorate.cli.internal.TrialChain;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.LocalChainProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A demo's temporary folder, its servers and its narration. */
final class Stage implements AutoCloseable {
  private static final Duration SLOT_TIME = Duration.ofMillis(400);

  private final Consumer<String> narrator;
  private final Path folder = DurableFiles.createTemporaryFolder("quorate-demo");
  private final List<ServerProcess> servers = new CopyOnWriteArrayList<>();
  private final List<LocalChainProcess> chains = new CopyOnWriteArrayList<>();
  private int steps;

  Stage(Consumer<String> narrator) {
    this.narrator = narrator;
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  Path path(String name) {
    return folder.resolve(name);
  }

  ServerProcess serve(Path config) {
    ServerProcess server = ServerProcess.serving(config);
    servers.add(server);
    return server;
  }

  /** Starts the local chain, and returns its URL. */
  String startChain() {
    LocalChainProcess chain = TrialChain.start(0, SLOT_TIME);
    chains.add(chain);
    return chain.url().toString();
  }

  void title(String text) {
    narrator.accept(text);
  }

  void step(String text) {
    steps++;
    narrator.accept("\n" + steps + ". " + text);
  }

  void say(String format, Object... values) {
    narrator.accept("   " + String.format(Locale.ROOT, format, values));
  }

  /** The demo fails unless the action is refused, and for this very reason. */
  Refusal expectRefusal(ErrorCode expected, Runnable action) {
    try {
      action.run();
    } catch (Refusal refusal) {
      if (refusal.code() != expected) {
        throw refusal;
      }
      say("REFUSED (%s): %s", expected.wireName(), abbreviate(refusal.getMessage()));
      return refusal;
    }
    throw new IllegalStateException("the demo expected the refusal " + expected.wireName());
  }

  /** Shortens keys and hashes to what a reader can compare. */
  static String abbreviate(Object text) {
    return text.toString().replaceAll("\\b([0-9a-f]{8})[0-9a-f]{56,}\\b", "$1...");
  }

  @Override
  public synchronized void close() {
    servers.forEach(ServerProcess::kill);
    chains.forEach(LocalChainProcess::close);
    DurableFiles.deleteTree(folder);
  }
}
