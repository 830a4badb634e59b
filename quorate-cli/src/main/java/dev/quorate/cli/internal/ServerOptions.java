package dev.quorate.cli.internal;

import dev.quorate.client.Endpoint;
import dev.quorate.io.internal.Shell;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Options that name a running server. */
public final class ServerOptions {
  @Option(
      names = "--profile",
      paramLabel = "FILE",
      description = "The server's URL and your credential (default: $QUORATE_PROFILE).")
  private @Nullable Path profile;

  @Option(names = "--url", paramLabel = "URL", description = "Or the server's URL,")
  private @Nullable String url;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "with a file that holds a bearer token.")
  private @Nullable Path tokenFile;

  boolean isGiven() {
    return profile != null || url != null || tokenFile != null;
  }

  Optional<Path> profile() {
    return isGiven()
        ? Optional.ofNullable(profile)
        : Optional.ofNullable(System.getenv("QUORATE_PROFILE")).map(Path::of);
  }

  String asTyped() {
    if (url != null && tokenFile != null) {
      return " --url " + Shell.quote(url) + " --token-file " + Shell.quote(tokenFile);
    }
    return profile == null ? "" : " --profile " + Shell.quote(profile);
  }

  Endpoint endpoint() {
    if (url != null && tokenFile != null && profile == null) {
      return Endpoint.of(url).withTokenFile(tokenFile);
    }
    return profile()
        .filter(unused -> url == null && tokenFile == null)
        .map(Endpoint::fromProfile)
        .orElseThrow(
            () ->
                new WrongUsage(
                    "name the server with one of --profile FILE, --data DIR, or --url with"
                        + " --token-file"));
  }
}
