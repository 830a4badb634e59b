package dev.quorate.cli.internal.mint;

import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.client.Endpoint;
import dev.quorate.client.mint.MintClient;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mint ledger, named by its URL or by a profile. */
final class MintNode {
  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "The bearer token for a node that is given as a URL.")
  private @Nullable Path tokenFile;

  MintClient connect(String node) {
    if (!node.contains("://")) {
      return new MintClient(Endpoint.fromProfile(Path.of(node)));
    }
    if (tokenFile == null) {
      throw new WrongUsage(
          "a node that is given as a URL needs --token-file; or give a profile file instead");
    }
    return new MintClient(Endpoint.of(node).withTokenFile(tokenFile));
  }
}
