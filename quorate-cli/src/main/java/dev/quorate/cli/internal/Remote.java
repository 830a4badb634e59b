package dev.quorate.cli.internal;

import dev.quorate.client.Endpoint;
import dev.quorate.io.internal.Shell;
import dev.quorate.server.internal.setup.Credentials;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Options of the commands that call a running server. */
public final class Remote {
  @Mixin private ServerOptions server;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Or the server's own folder, to call it as its admin.")
  private @Nullable Path folder;

  /** Whether a server was named on the command line. */
  public boolean isExplicit() {
    return folder != null || server.isGiven();
  }

  public Optional<Path> profile() {
    return folder == null ? server.profile() : Optional.of(Credentials.adminProfile(folder));
  }

  /** If the server was named by its folder. */
  Optional<Path> adminProfile() {
    return Optional.ofNullable(folder).map(Credentials::adminProfile);
  }

  /** These options, each after a space, for a command that is printed. */
  public String asTyped() {
    return folder == null ? server.asTyped() : " --data " + Shell.quote(folder);
  }

  public Endpoint endpoint() {
    if (folder == null) {
      return server.endpoint();
    }
    if (server.isGiven()) {
      throw new WrongUsage("--data does not go with --profile, --url or --token-file");
    }
    return Endpoint.fromProfile(Credentials.adminProfile(folder));
  }
}
