package dev.quorate.server.internal;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.server.internal.setup.DevelopmentSetup;
import dev.quorate.server.internal.setup.ProductionSetup;
import dev.quorate.server.internal.setup.Services;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
  @TempDir Path temp;

  private Path file;
  private String clean;

  @BeforeEach
  void init() throws IOException {
    file = init(temp.resolve("a folder? #1"));
    clean = Files.readString(file);
  }

  private static Path init(Path folder) {
    return new ProductionSetup(
            folder,
            "127.0.0.1",
            8740,
            List.of(),
            Services.oracle(true, true, 1000),
            ProductionSetup.Storage.IN_FOLDER)
        .run(Clock.systemUTC());
  }

  @Test
  void aResavedFileMeansTheSame() throws IOException {
    Config expected = Config.read(file);
    String windows = "\uFEFF\r\n" + clean.replace("\n", "\r\n\r\n");
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      Files.writeString(file, windows, charset);

      assertThat(Config.read(file)).as(charset.name()).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "per_second = | per_secnod = | unknown field \"per_secnod\"",
        "[oracle] | [orcale] | unknown field \"orcale\"",
        "port = 8740 | port = 70000 | port must be from",
        "agent = true | agent = 1 | oracle.agent: expected true or false",
        "burst = 400 | burst = 0 | rate_limit: burst",
        "127.0.0.1 | 0.0.0.0 | add a [tls] section",
        "[store] | [store | not valid TOML at line",
      })
  void aBadSettingIsRefusedByName(String good, String bad, String reason) throws IOException {
    Files.writeString(file, clean.replace(good, bad));

    assertThat(assertRefused(ErrorCode.INVALID_INPUT, () -> Config.read(file)))
        .hasMessageContainingAll(file.toString(), reason);
  }

  @Test
  void initNeverOverwritesAndServeNeverCreatesAStore() throws IOException {
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> init(file.getParent()));
    Path store = file.resolveSibling(Config.STORE_NAME);
    Files.delete(store);

    assertRefused(
        ErrorCode.NOT_FOUND, () -> QuorateServer.start(Config.read(file), Clock.systemUTC()));
    assertThat(store).doesNotExist();
  }

  @Test
  void developmentAndProductionStoresDoNotMix() throws IOException {
    Path development = temp.resolve("dev");
    DevelopmentSetup.prepare(development, 0, Clock.systemUTC());
    Files.copy(
        development.resolve(Config.STORE_NAME),
        file.resolveSibling(Config.STORE_NAME),
        StandardCopyOption.REPLACE_EXISTING);

    assertRefused(
        ErrorCode.INVALID_STATE, () -> Installation.open(Config.read(file), Clock.systemUTC()));
    assertRefused(
        ErrorCode.INVALID_STATE,
        () -> DevelopmentSetup.prepare(file.getParent(), 0, Clock.systemUTC()));
  }

  @Test
  void aDevelopmentFolderThatLostItsStoreDoesNotStartAfresh() throws IOException {
    Path development = temp.resolve("dev");
    DevelopmentSetup.prepare(development, 0, Clock.systemUTC());
    Files.delete(development.resolve(Config.STORE_NAME));

    assertRefused(
        ErrorCode.NOT_FOUND,
        () ->
            QuorateServer.start(
                DevelopmentSetup.prepare(development, 0, Clock.systemUTC()), Clock.systemUTC()));
  }
}
