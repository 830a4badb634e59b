package dev.quorate.server.internal.testing;

import dev.quorate.client.Endpoint;
import dev.quorate.client.oracle.RegistryClient;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.QuorateServer;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.setup.Credentials;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.server.internal.store.SqliteDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A real installation, made by init and served in this process. */
public final class Node implements AutoCloseable {
  private final Path folder;
  private final Clock clock;
  private final Config config;
  private QuorateServer server;

  public Node(Path folder, Clock clock, Config config) {
    this.folder = folder;
    this.clock = clock;
    this.config = config;
    start();
  }

  public void start() {
    server = QuorateServer.start(config, clock);
  }

  public void restart() {
    close();
    start();
  }

  public Path folder() {
    return folder;
  }

  public Config config() {
    return config;
  }

  public QuorateServer server() {
    return server;
  }

  public Installation installation() {
    return server.installation();
  }

  /** The admin's credential, at this instance's own port. */
  public Endpoint admin() {
    return here(Endpoint.fromProfile(Credentials.adminProfile(folder)));
  }

  public Endpoint caller(String name, boolean certificate, Set<String> markets, Role... roles) {
    return Endpoint.fromProfile(
        new Credentials(installation())
            .add(new Caller(name, Set.of(roles), markets), certificate, server.url(), null));
  }

  public Endpoint caller(String name, Role... roles) {
    return caller(name, false, Set.of(Caller.ALL_SCOPES), roles);
  }

  public Endpoint here(Endpoint credential) {
    Endpoint bare = Endpoint.of(server.url()).withTimeout(Duration.ofMinutes(1));
    Endpoint secured = credential.tls().map(bare::withTls).orElse(bare);
    return credential.token().map(secured::withToken).orElse(secured);
  }

  public List<Ed25519PublicKey> generateKeys(int count) {
    return Stream.generate(() -> installation().keys().generate(null, "").publicKey())
        .limit(count)
        .sorted()
        .toList();
  }

  /** Registers the set and, on a ledger, both markets. */
  public void enrol(SignerSet set) {
    RegistryClient registry = new RegistryClient(admin());
    registry.createSignerSet(set);
    if (config.oracle().ledger() && registry.markets().isEmpty()) {
      for (MarketId market : List.of(Fixtures.BTC, Fixtures.ETH)) {
        registry.createMarket(market, set.id(), Fixtures.EPOCH, MarketRules.DEFAULTS);
        registry.activate(market);
      }
    }
  }

  public void loseStore() {
    if (config.database() instanceof SqliteDatabase sqlite) {
      sqlite.delete();
    } else {
      String schema = ((PostgresDatabase) config.database()).url().replaceFirst(".*=", "");
      tamper("DROP SCHEMA " + schema + " CASCADE", "CREATE SCHEMA " + schema);
    }
  }

  public void dropAuditTriggers() {
    String table = config.database() instanceof PostgresDatabase ? " ON audit_log" : "";
    tamper("DROP TRIGGER audit_no_update" + table, "DROP TRIGGER audit_no_delete" + table);
  }

  /** Changes the database behind the server's back. */
  public void tamper(String... statements) {
    try (Connection connection = config.database().connect();
        Statement statement = connection.createStatement()) {
      for (String each : statements) {
        statement.execute(each);
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
      server = null;
    }
  }
}
