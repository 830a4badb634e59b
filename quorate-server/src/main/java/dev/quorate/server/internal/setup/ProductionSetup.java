package dev.quorate.server.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quorate.client.Endpoint;
import dev.quorate.client.internal.DurableFiles;
import dev.quorate.client.internal.Hosts;
import dev.quorate.client.internal.Printable;
import dev.quorate.client.internal.Tls;
import dev.quorate.client.internal.Toml;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.ListenSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * {@code quorate init}.
 *
 * @param hostNames the names by which clients will reach the server; with none, there is no TLS
 */
public record ProductionSetup(
    Path folder,
    String host,
    int port,
    List<String> hostNames,
    boolean agent,
    boolean ledger,
    long rotationTimelockMs) {

  private static final Pattern HOST_NAME = Pattern.compile("[A-Za-z0-9:]([A-Za-z0-9.:-]{0,252})");

  public ProductionSetup {
    Checks.inRange("the port", port, 1, 0xFFFF);
    Checks.inRange(
        "the rotation timelock in ms", rotationTimelockMs, 0, MarketRules.MAX_DURATION_MS);
    for (String name : hostNames) {
      if (!HOST_NAME.matcher(name).matches()) {
        throw Refusal.invalid(Printable.quoted(name) + " is not a host name or an IP address");
      }
      Endpoint.of(ListenSettings.url(true, name, port));
    }
    if (hostNames.isEmpty() && !Hosts.isLoopback(host)) {
      throw Refusal.invalid("listening beyond loopback needs TLS; add --tls");
    }
  }

  /**
   * Returns the config file. The first caller has every role but guardian, which is for another.
   */
  public Path run(Clock clock) {
    Path configFile = folder.resolve(Config.FILE_NAME);
    if (!DurableFiles.list(folder, "").stream().allMatch(entry -> entry.endsWith("lost+found"))) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          folder + " is not empty; init never overwrites an installation");
    }
    DurableFiles.createFolder(folder);
    DurableFiles.create(folder.resolve("passphrase"), newPassphrase());
    boolean tls = !hostNames.isEmpty();
    if (tls) {
      PrivateCa ca = new PrivateCa(folder.resolve("tls"), clock);
      ca.create();
      ca.issueServer(
          hostNames,
          new Tls.Identity(ca.folder().resolve("server.crt"), ca.folder().resolve("server.key")));
    }
    DurableFiles.create(configFile, configText(tls));
    try (Installation installation = Installation.create(Config.read(configFile), clock)) {
      Caller admin =
          new Caller(
              Credentials.ADMIN,
              EnumSet.complementOf(EnumSet.of(Role.GUARDIAN)),
              Set.of(Caller.ALL_MARKETS));
      new Credentials(installation)
          .add(admin, tls, ListenSettings.url(tls, tls ? hostNames.get(0) : host, port), folder);
    }
    return configFile;
  }

  static String newPassphrase() {
    try (SecretBytes secret = SecretBytes.random(32, new SecureRandom())) {
      return secret.expose(Hex::encode) + "\n";
    }
  }

  private String configText(boolean tls) {
    try (InputStream in =
        requireNonNull(ProductionSetup.class.getResourceAsStream("/quorate/quorate.toml"))) {
      return new String(in.readAllBytes(), UTF_8)
          .replace("@tls@", tls ? "" : "# ")
          .replace("@port@", Integer.toString(port))
          .replace("@agent@", Boolean.toString(agent))
          .replace("@ledger@", Boolean.toString(ledger))
          .replace("@timelock@", Long.toString(rotationTimelockMs))
          .replace("@host@", Toml.quote(host));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
