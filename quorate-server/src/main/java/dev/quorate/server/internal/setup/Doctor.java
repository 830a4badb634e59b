package dev.quorate.server.internal.setup;

import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Causes;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Shell;
import dev.quorate.io.internal.Tls;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.ListenSettings;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.server.internal.store.SqliteDatabase;
import dev.quorate.server.internal.webhook.Receiver;
import dev.quorate.server.internal.webhook.WebhookSettings;
import dev.quorate.server.internal.witness.Checkpoint;
import dev.quorate.server.internal.witness.SignedCheckpoint;
import dev.quorate.server.internal.witness.WitnessSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Looks an installation over, and says how to fix what it finds. It changes no data. */
public final class Doctor {
  private static final Duration RENEW_BEFORE = Duration.ofDays(30);
  private static final Duration MAX_CLOCK_DRIFT = Duration.ofSeconds(5);

  private final Clock clock;
  private final List<Finding> findings = new ArrayList<>();

  /** A warning leaves the server able to work. */
  public enum Status {
    OK,
    WARN,
    FAIL
  }

  /** The fix is empty when all is well. */
  public record Finding(String check, Status status, String detail, String fix) {}

  private Doctor(Clock clock) {
    this.clock = clock;
  }

  public static List<Finding> examine(Supplier<Config> readConfig, Clock clock) {
    Doctor doctor = new Doctor(clock);
    doctor.check(
        "config",
        "Correct the setting that is named; docs/reference/server.md lists them all.",
        () -> doctor.examine(readConfig.get()));
    return List.copyOf(doctor.findings);
  }

  private void examine(Config config) {
    if (!Files.isDirectory(config.folder())) {
      findings.add(
          new Finding(
              "config",
              Status.FAIL,
              "there is no folder " + config.folder(),
              "Name the installation's folder, or make one with quorate init."));
      return;
    }
    ok(
        "config",
        config.development() ? "a development folder" : "every setting is known and valid");
    check(
        "files",
        "Run doctor as the user that runs the server.",
        () -> permissions(config.folder()));
    ListenSettings.TlsFiles tls = config.listen().tls();
    if (tls != null) {
      check(
          "certificates",
          "Run quorate tls renew, or put a matching certificate and key in place.",
          () -> certificates(tls));
    }
    for (WebhookSettings webhook : config.webhooks()) {
      check(
          "webhooks",
          "Correct the file that is named; see docs/operations/webhooks.md.",
          () -> ok("webhooks", "the files of " + Receiver.of(webhook).name() + " can be used"));
    }
    check(
        "database",
        "Check [store] and that the database is up and has space. For a lost store, see"
            + " docs/operations/recovery.md.",
        () -> {
          try (Installation here = Installation.open(config, clock)) {
            database(here);
            check(
                "key store",
                "Check the [keys] sections, the passphrase or PIN, and that the device can be"
                    + " reached.",
                () -> keys(here));
            check(
                "witness",
                "Check [witness]. If the store is behind, see docs/operations/recovery.md.",
                () -> witness(here));
            check("clock", "Check the database.", () -> clock(here));
            guardian(here);
          }
        });
  }

  private void permissions(Path folder) {
    try {
      String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(folder));
      expect(
          "files",
          mode.endsWith("---"),
          Status.WARN,
          folder + " has mode " + mode,
          "chmod o-rwx " + Shell.quote(folder));
    } catch (IOException e) {
      throw new UncheckedIOException(folder + ": " + InputFiles.describe(e), e);
    } catch (UnsupportedOperationException e) {
      ok("files", "this file system has no POSIX modes to check");
    }
  }

  private void certificates(ListenSettings.TlsFiles tls) {
    Tls.context(tls.identity(), tls.clientCaFile());
    lifetime(
        tls.identity().certificateFile(),
        "Run quorate tls renew. The server loads the new files by itself.");
    if (tls.clientCaFile() != null) {
      lifetime(
          tls.clientCaFile(),
          "Add a new CA to this file, reissue the callers' certificates, then take the old CA"
              + " out.");
    }
  }

  private void lifetime(Path file, String fix) {
    Instant now = clock.instant();
    for (X509Certificate certificate : Tls.certificates(file)) {
      Instant from = certificate.getNotBefore().toInstant();
      Instant until = certificate.getNotAfter().toInstant();
      expect(
          "certificates",
          !now.isBefore(from) && now.plus(RENEW_BEFORE).isBefore(until),
          now.isBefore(from) || now.isAfter(until) ? Status.FAIL : Status.WARN,
          "%s is valid from %s to %s".formatted(file.getFileName(), from, until),
          now.isBefore(from) ? "Correct this machine's clock." : fix);
    }
  }

  private void database(Installation here) {
    here.store().probeWrite();
    ok("database", here.config().database() + " takes durable writes");
    if (here.config().database() instanceof PostgresDatabase postgres) {
      expect(
          "database",
          postgres.isLocalOrVerified(),
          Status.WARN,
          "the connection should be on loopback or verified TLS",
          "Add sslmode=verify-full&sslrootcert=FILE to postgres_url.");
      expect(
          "database",
          setting(here, "current_setting('full_page_writes')").equals("on"),
          Status.WARN,
          "full_page_writes should be on",
          "Turn it on, unless the file system never tears a page.");
      boolean replicated = !setting(here, "(SELECT count(*) FROM pg_stat_replication)").equals("0");
      boolean synchronous =
          !setting(here, "current_setting('synchronous_standby_names')").isEmpty()
              && Set.of("on", "remote_apply")
                  .contains(setting(here, "current_setting('synchronous_commit')"));
      expect(
          "database",
          !replicated || synchronous,
          Status.WARN,
          "any standby should be synchronous",
          "Set synchronous_standby_names, with synchronous_commit = on; else a failover will need"
              + " quorate restore.");
    }
  }

  private static String setting(Installation here, String expression) {
    return here.store()
        .read(
            sql ->
                sql.list(
                        "SELECT CAST(" + expression + " AS text) AS value",
                        row -> row.text("value"))
                    .get(0));
  }

  private void keys(Installation here) {
    here.keyring().requireUsable(here.attestor().key().stored());
    List<StoredKey> keys = here.store().read(KeyTable::usable);
    keys.forEach(here.keyring()::requireUsable);
    expect(
        "key store",
        !keys.isEmpty() || !here.config().oracle().agent(),
        Status.WARN,
        "signing keys that can be used: " + keys.size(),
        "Run quorate key generate.");
  }

  private void witness(Installation here) {
    Optional<SignedCheckpoint> witnessed = here.attestor().fetch();
    Checkpoint last = here.store().read(sql -> here.attestor().requireLevel(sql, witnessed));
    ok(
        "witness",
        "the store holds all of checkpoint "
            + last.number()
            + ", made at "
            + Instant.ofEpochMilli(last.timeMs()));
    WitnessSettings settings = here.config().witness();
    if (!settings.remote() && here.config().database() instanceof SqliteDatabase sqlite) {
      try {
        expect(
            "witness",
            !Files.getFileStore(settings.path()).equals(Files.getFileStore(sqlite.file())),
            Status.WARN,
            "it should be on another volume than the store, or one snapshot rolls both back",
            "Stop the server, move "
                + settings.path()
                + " to another volume and change [witness].");
      } catch (IOException e) {
        throw new UncheckedIOException(InputFiles.describe(e), e);
      }
    }
  }

  private void clock(Installation here) {
    String fix = "Keep every machine's clock set with NTP: epochs and timelocks depend on it.";
    long newest = here.store().read(AuditLog::newestTimeMs);
    expect(
        "clock",
        newest - clock.millis() <= MAX_CLOCK_DRIFT.toMillis(),
        Status.FAIL,
        "it is %s here, and the latest audit row is from %s"
            .formatted(clock.instant(), Instant.ofEpochMilli(newest)),
        fix);
    if (here.config().database() instanceof PostgresDatabase) {
      long drift =
          Long.parseLong(setting(here, "round(extract(epoch FROM clock_timestamp()) * 1000)"))
              - clock.millis();
      expect(
          "clock",
          Math.abs(drift) <= MAX_CLOCK_DRIFT.toMillis(),
          Status.FAIL,
          "the database's clock differs by " + drift + " ms",
          fix);
    }
  }

  private void guardian(Installation here) {
    if (here.config().oracle().ledger()) {
      long guardians =
          here.callers().list().stream()
              .filter(each -> !each.revoked() && each.caller().roles().contains(Role.GUARDIAN))
              .count();
      expect(
          "callers",
          guardians > 0,
          Status.WARN,
          "guardians who can pause a market: " + guardians,
          "Run quorate caller add NAME --role guardian --all-scopes.");
    }
  }

  private void check(String name, String fix, Runnable step) {
    try {
      step.run();
    } catch (Refusal | UncheckedIOException e) {
      findings.add(new Finding(name, Status.FAIL, Causes.explain(e), fix));
    }
  }

  private void ok(String name, String detail) {
    findings.add(new Finding(name, Status.OK, detail, ""));
  }

  private void expect(String name, boolean holds, Status otherwise, String detail, String fix) {
    findings.add(new Finding(name, holds ? Status.OK : otherwise, detail, holds ? "" : fix));
  }
}
