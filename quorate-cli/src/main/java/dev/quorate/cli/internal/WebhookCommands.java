package dev.quorate.cli.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.webhook.Receiver;
import dev.quorate.server.internal.webhook.SigningSecrets;
import dev.quorate.server.internal.webhook.WebhookSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "webhook", description = "Make a webhook's secret, and try its receiver.")
final class WebhookCommands {
  @Command(description = "Write a new signing secret to a file that only you can read.")
  void secret(
      @Option(names = "--out", required = true, paramLabel = "FILE", description = "A new file.")
          Path file,
      @Mixin Output out) {
    SigningSecrets.create(file);
    out.result(
        Json.object().put("secret_file", file.toString()),
        "Wrote " + file + ". Name it as the webhook's secret_file, and give the receiver a copy.");
  }

  @Command(description = "Send a test event to a webhook of the config. No server need be running.")
  void test(
      @Parameters(paramLabel = "NAME", description = "The webhook's name in the config.")
          String name,
      @Mixin Local local,
      @Mixin Output out) {
    List<WebhookSettings> all = local.config().webhooks();
    WebhookSettings webhook =
        all.stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow(() -> notAmong(all));
    Receiver.of(webhook).test(Clock.systemUTC());
    out.result(
        Json.object().put("webhook", name).put("delivered", true),
        "The receiver of " + name + " took the test event.");
  }

  private static Refusal notAmong(List<WebhookSettings> all) {
    return new Refusal(
        ErrorCode.NOT_FOUND,
        all.isEmpty()
            ? "the config has no [[webhooks]]; see docs/operations/webhooks.md"
            : "no webhook has that name; the config has "
                + String.join(", ", all.stream().map(WebhookSettings::name).toList()));
  }
}
