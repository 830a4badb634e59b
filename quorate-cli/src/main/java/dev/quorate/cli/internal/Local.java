package dev.quorate.cli.internal;

import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import java.nio.file.Path;
import java.time.Clock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Options of the commands that work on an installation's own files. */
public final class Local {
  @Option(names = "--data", paramLabel = "DIR", description = "The installation's folder.")
  private @Nullable Path folder;

  @Option(names = "--config", paramLabel = "FILE", description = "Or its config file.")
  private @Nullable Path configFile;

  boolean isGiven() {
    return folder != null || configFile != null;
  }

  public Config config() {
    if (folder != null && configFile == null) {
      return Config.ofFolder(folder);
    }
    if (configFile != null && folder == null) {
      return Config.read(configFile);
    }
    throw new WrongUsage("name the installation with either --data DIR or --config FILE");
  }

  Path configFile() {
    return configFile == null ? config().folder().resolve(Config.FILE_NAME) : configFile;
  }

  public <T> T with(Function<Installation, T> work) {
    try (Installation installation = Installation.open(config(), Clock.systemUTC())) {
      return work.apply(installation);
    }
  }
}
