package dev.quorate.acceptance.stored;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.io.internal.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Copies a deployment into and out of the repository, where its databases are compressed. */
final class FixtureFiles {
  static final Path FOLDER = Path.of(System.getProperty("quorate.root"), "compatibility", "stored");
  static final String RECORDED = "recorded.json";
  static final String BACKUP = "backup.db";
  static final String DUMP = "postgresql.sql";

  private static final String COMPRESSED = ".gz";
  // A list of what goes in, so that a new kind of secret stays out.
  private static final Pattern KEPT =
      Pattern.compile(
          "(.*\\.(db|sql|json|bin)|(.*/)?(witness|witness\\.records/.*|trust-root\\.pem|(quorate|operator|cosigner-\\d)\\.toml))");

  private FixtureFiles() {}

  static void pack(Path deployment, Path fixture) throws IOException {
    for (Path file : filesIn(deployment)) {
      String name = deployment.relativize(file).toString();
      if (KEPT.matcher(name).matches()) {
        byte[] bytes = Files.readAllBytes(file);
        assertThat(new String(bytes, ISO_8859_1))
            .as(name)
            .doesNotContain(deployment.toString(), "PRIVATE KEY", "qrt_", "qrs_", "whsec_");
        boolean compress = name.matches(".*\\.(db|sql)");
        try (OutputStream plain = create(fixture.resolve(compress ? name + COMPRESSED : name));
            OutputStream out = compress ? new GZIPOutputStream(plain) : plain) {
          out.write(bytes);
        }
      }
    }
  }

  static void unpack(Path fixture, Path deployment) throws IOException {
    for (Path file : filesIn(fixture)) {
      String name = fixture.relativize(file).toString();
      try (InputStream plain = Files.newInputStream(file);
          InputStream in = name.endsWith(COMPRESSED) ? new GZIPInputStream(plain) : plain;
          OutputStream out = create(deployment.resolve(name.replace(COMPRESSED, "")))) {
        in.transferTo(out);
      }
    }
  }

  static JsonNode recordedIn(Path deployment) {
    return Json.parse(Deployment.read(deployment.resolve(RECORDED)));
  }

  private static OutputStream create(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }
}
