package dev.quorate.server.internal.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.testing.Engine;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DoctorTest extends ServerTest {
  private Node node;

  @BeforeEach
  void start() {
    node = node(plan -> plan.tls = true);
    node.generateKeys(1);
    node.close();
  }

  private Map<String, String> found(Doctor.Status status) {
    List<Doctor.Finding> findings = Doctor.examine(() -> Config.ofFolder(node.folder()), clock);
    assertThat(findings)
        .allMatch(finding -> finding.fix().isEmpty() == (finding.status() == Doctor.Status.OK));
    return findings.stream()
        .filter(finding -> finding.status() == status)
        .collect(
            Collectors.toMap(
                Doctor.Finding::check,
                finding -> finding.detail() + " " + finding.fix(),
                String::concat));
  }

  /** The test clock stands still, and so drifts from the database's. */
  private Map<String, String> failures() {
    Map<String, String> failures = found(Doctor.Status.FAIL);
    failures.values().removeIf(text -> text.startsWith("the database's clock"));
    return failures;
  }

  @Test
  void aFreshInstallationHasOnlyWarnings() {
    assertThat(failures()).isEmpty();
    assertThat(found(Doctor.Status.OK))
        .containsKeys(
            "config", "files", "certificates", "database", "key store", "witness", "clock");
    assertThat(found(Doctor.Status.WARN))
        .containsOnlyKeys(
            engine == Engine.SQLITE ? List.of("callers", "witness") : List.of("callers"));
  }

  @Test
  void aMissingFolderOrBackupIsNamed() {
    Path absent = temp.resolve("absent");
    assertThat(Doctor.examine(() -> Config.ofFolder(absent), clock))
        .extracting(Doctor.Finding::detail)
        .containsExactly("there is no folder " + absent);

    Backups backups = new Backups(node.config(), clock);
    assertThatThrownBy(() -> backups.backup(absent.resolve("b.db")))
        .hasMessageContaining("the folder for");
    assertThatThrownBy(() -> backups.restoreFrom(absent, false))
        .hasMessageContaining("there is no backup");
  }

  @Test
  void eachFaultIsNamedWithItsFix() throws IOException {
    clock.advance(Duration.ofDays(380));
    assertThat(found(Doctor.Status.WARN).get("certificates")).contains("quorate tls renew");
    assertThat(found(Doctor.Status.FAIL).containsKey("clock"))
        .isEqualTo(engine == Engine.POSTGRESQL);
    clock.advance(Duration.ofDays(-381));
    Files.writeString(node.folder().resolve("passphrase"), "wrong");
    Files.delete(node.config().witness().path());

    Map<String, String> failures = failures();

    assertThat(failures).containsOnlyKeys("certificates", "key store", "witness", "clock");
    assertThat(failures.get("key store")).contains("passphrase is wrong");
    assertThat(failures.get("clock")).contains("NTP");
    node.tamper("DELETE FROM store_identity");
    assertThat(failures().get("database")).contains("there is no store");
    Files.writeString(node.folder().resolve(Config.FILE_NAME), "[sever]");
    assertThat(failures()).containsOnlyKeys("config");
  }
}
