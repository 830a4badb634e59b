package dev.quorate.acceptance;

import dev.quorate.client.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of tests that run the built program. */
abstract class ProgramTest {
  static final String FORECAST =
      "{\"items\": [{\"market_id\": \"BTC_USD\", \"outcome_id\": \"UP\", \"p\": 0.62}]}";

  @TempDir Path temp;
  Program quorate;

  @BeforeEach
  void findProgram() {
    quorate = new Program(temp);
  }

  @AfterEach
  void stopProgram() {
    if (quorate != null) {
      quorate.close();
    }
  }

  Program.Server serveDev() throws IOException {
    return quorate.serve("--dev --data dev --port 0");
  }

  Endpoint devAdmin() {
    return Endpoint.fromProfile(temp.resolve("dev/admin.toml"));
  }

  void write(String name, String text) throws IOException {
    Files.writeString(temp.resolve(name), text);
  }
}
