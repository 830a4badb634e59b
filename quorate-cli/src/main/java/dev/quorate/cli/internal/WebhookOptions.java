package dev.quorate.cli.internal;

import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.webhook.Format;
import dev.quorate.server.internal.webhook.SigningSecrets;
import dev.quorate.server.internal.webhook.WebhookSettings;
import dev.quorate.server.internal.webhook.WebhookUrl;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The one webhook of a development server, which has no config file to name it in. */
final class WebhookOptions {
  private static final String OWN_SECRET = "webhook.secret";

  @Option(names = "--webhook", paramLabel = "URL", description = "With --dev: send events there.")
  private @Nullable String url;

  @Option(
      names = "--webhook-secret-file",
      paramLabel = "FILE",
      description = "Sign them with this secret (default: a new one in DIR/" + OWN_SECRET + ").")
  private @Nullable Path secretFile;

  @Option(
      names = "--webhook-format",
      paramLabel = "FORMAT",
      description = "standard (the default) or slack.")
  private @Nullable Format format;

  boolean isGiven() {
    return url != null || secretFile != null || format != null;
  }

  Config addTo(Config development) {
    if (url == null) {
      if (isGiven()) {
        throw new WrongUsage("name the receiver with --webhook URL");
      }
      return development;
    }
    return development.withWebhooks(
        List.of(
            WebhookSettings.development(
                WebhookUrl.of(url),
                secretIn(development.folder()),
                format == null ? Format.STANDARD : format)));
  }

  private Path secretIn(Path folder) {
    if (secretFile != null) {
      WebhookSettings.requireNoSecret(secretFile.toString());
      return secretFile;
    }
    Path own = folder.resolve(OWN_SECRET);
    if (Files.notExists(own)) {
      SigningSecrets.create(own);
    }
    return own;
  }
}
