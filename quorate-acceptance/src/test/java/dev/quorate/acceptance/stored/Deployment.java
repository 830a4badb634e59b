package dev.quorate.acceptance.stored;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.cli.internal.QuorateCommand;
import dev.quorate.client.Endpoint;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Tls;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.setup.PrivateCa;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Inbox;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.TestClock;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Four production installations in one folder, and their clients' files. What a fixture may not
 * hold (secrets, certificates, free ports, a webhook's receiver) is supplied here.
 */
final class Deployment implements AutoCloseable {
  /** Has every service, and coordinates the cosigners. */
  static final String MAIN = "main";

  /** Has no fleet. */
  static final String RELAYER = "relayer";

  static final List<String> COSIGNERS = List.of("cosigner-1", "cosigner-2");
  static final List<String> ALL = List.of(COSIGNERS.get(0), COSIGNERS.get(1), MAIN, RELAYER);
  static final String OPERATOR = "operator";
  static final String COORDINATOR = "coordinator";
  static final String LOOPBACK = "127.0.0.1";

  final Path folder;
  final TestClock clock;
  private final Map<String, Node> running = new HashMap<>();
  private Inbox inbox;

  Deployment(Path folder, Instant now) {
    this.folder = folder;
    this.clock = new TestClock(now);
  }

  Path file(String first, String... more) {
    return folder.resolve(Path.of(first, more));
  }

  Config config(String name) {
    return Config.read(file(name, Config.FILE_NAME), Map.of());
  }

  void writeSecrets(String name) {
    for (String secret :
        List.of(
            "passphrase",
            "threshold-master.secret",
            "threshold-storage.secret",
            "cosigner.secret")) {
      DurableFiles.replace(file(name, secret), PublicSecrets.text(name + "/" + secret));
    }
    DurableFiles.replace(file(name, "fleet-shared.secret"), PublicSecrets.text("fleet"));
    DurableFiles.replace(file(name, OPERATOR + ".token"), PublicSecrets.token(OPERATOR));
  }

  /** Gives every installation what it needs to start on this machine, today. */
  void equip() {
    // TLS judges certificates by the real time, whatever the servers' clock says.
    PrivateCa ca = new PrivateCa(file("ca"), Clock.systemUTC());
    ca.create();
    for (String name : ALL) {
      writeSecrets(name);
      int port = Hosts.freeLoopbackPort();
      edit(file(name, Config.FILE_NAME), "(?m)^port = \\d+", "port = " + port);
      boolean cosigner = COSIGNERS.contains(name);
      edit(
          cosigner ? file(MAIN, name + ".toml") : file(name, OPERATOR + ".toml"),
          ":\\d+\"",
          ":" + port + "\"");
      if (cosigner || name.equals(MAIN)) {
        DurableFiles.createFolder(file(name, "tls"));
        DurableFiles.replace(file(name, "tls", "ca.crt"), read(ca.certificateFile()));
      }
      if (cosigner) {
        ca.issueServer(List.of(LOOPBACK), identity(name, "server"));
      }
    }
    ca.issueClient(COORDINATOR, identity(MAIN, COORDINATOR));
    inbox = new Inbox(file(MAIN), "ledger");
    DurableFiles.replace(file(MAIN, "ledger.url"), inbox.url());
  }

  /** The receiver of the main installation's webhook, if that has one. */
  Inbox inbox() {
    return inbox;
  }

  /** False for a fixture that is older than the data which the question shows. */
  boolean hasRecorded(String question) {
    return FixtureFiles.recordedIn(folder).get("replies").has(question);
  }

  /** Restarts it if it is running. */
  Node start(String name) {
    Optional.ofNullable(running.remove(name)).ifPresent(Node::close);
    running.put(name, new Node(file(name), clock, config(name)));
    return node(name);
  }

  Node node(String name) {
    return running.get(name);
  }

  Ed25519PublicKey newKey(String keyStore, String label) {
    return node(MAIN).installation().keys().generate(keyStore, label).publicKey();
  }

  Endpoint operator(String name) {
    return node(name).here(Endpoint.fromProfile(file(name, OPERATOR + ".toml")));
  }

  Endpoint stranger(String name) {
    return Endpoint.of(node(name).server().url()).withTimeout(Duration.ofMinutes(1));
  }

  /** The reply to {@code INSTALLATION /route} or to {@code INSTALLATION command}. */
  JsonNode ask(String question) {
    String[] parts = question.split(" ", 2);
    if (parts[1].startsWith("/")) {
      return new Api(operator(parts[0])).get(parts[1]).ok().json();
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(
                Stream.of(parts[1].split(" ")),
                Stream.of("--json", "--data", file(parts[0]).toString()))
            .toArray(String[]::new);
    int exit = QuorateCommand.execute(new PrintWriter(out), new PrintWriter(err), arguments);
    assertThat(exit).as("%s: %s", question, err).isZero();
    return Json.parse(out.toString());
  }

  static String read(Path file) {
    return InputFiles.parse(file, InputFiles::decode);
  }

  static void edit(Path file, String pattern, String replacement) {
    Matcher found = Pattern.compile(pattern).matcher(read(file));
    assertThat(found.find()).as("%s in %s", pattern, file).isTrue();
    DurableFiles.replace(file, found.replaceFirst(Matcher.quoteReplacement(replacement)));
  }

  void stop() {
    running.values().forEach(Node::close);
    running.clear();
  }

  @Override
  public void close() {
    stop();
    Optional.ofNullable(inbox).ifPresent(Inbox::close);
  }

  private Tls.Identity identity(String name, String holder) {
    return new Tls.Identity(file(name, "tls", holder + ".crt"), file(name, "tls", holder + ".key"));
  }
}
