package dev.quorate.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.cyclonedx.Version;
import org.cyclonedx.model.Component;
import org.cyclonedx.model.Hash;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContentsTest extends ReleaseTest {
  @Test
  void theSumsCoverEveryFile() throws Exception {
    List<String> expected = new ArrayList<>();
    for (Path file : filesUnder(release.files())) {
      if (!file.endsWith("SHA256SUMS") && !file.toString().endsWith(".sha1")) {
        expected.add(sha256(file) + "  " + release.files().relativize(file));
      }
    }

    assertThat(Files.readAllLines(release.files().resolve("SHA256SUMS")))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void bothArchivesHoldTheManualAndTheNoticesButNoBenchmarkOrTestCode() throws IOException {
    Path home = release.installation();
    List<String> files =
        filesUnder(home).stream()
            .map(file -> home.getParent().relativize(file).toString())
            .toList();

    assertThat(entries(release.files().resolve("quorate-" + Release.VERSION + ".zip")))
        .containsExactlyInAnyOrderElementsOf(files);
    assertThat(files).noneMatch(name -> name.matches(".*(jmh|bench|junit|tests).*\\.jar"));
    assertThat(home.resolve("NOTICE")).content().contains("IAIK PKCS#11 Wrapper License");
    for (String name : List.of("LICENSE", "docs/operations/install.md", "deploy/quorate.service")) {
      assertThat(home.resolve(name)).hasSameBinaryContentAs(Release.ROOT.resolve(name));
    }
  }

  @Test
  void theSbomIsValidAndNamesExactlyWhatIsShipped() throws Exception {
    Path home = release.installation();
    byte[] sbom = Files.readAllBytes(home.resolve("sbom.cdx.json"));
    List<Component> components = new JsonParser().parse(sbom).getComponents();
    List<String> jars = new ArrayList<>();
    for (Path file : filesUnder(home.resolve("lib"))) {
      if (file.toString().endsWith(".jar")) {
        jars.add(sha256(file));
      }
    }
    // The bundler heads each module with its path. A typeface is inlined, and keeps only its name.
    List<String> packages =
        Stream.concat(
                foundIn(
                    home.resolve("console/console.js"),
                    "(?m)^// node_modules/((?:@[^/]+/)?[^/]+)/"),
                foundIn(
                        home.resolve("console/console.css"),
                        "@font-face \\{\\s+font-family: (\\w+);")
                    .map(family -> "@fontsource-variable/" + family.toLowerCase(Locale.ROOT)))
            .toList();

    assertThat(new JsonParser().validate(sbom, Version.VERSION_16)).isEmpty();
    assertThat(
            components.stream()
                .flatMap(component -> component.getHashes().stream())
                .filter(hash -> hash.getAlgorithm().equals("SHA-256"))
                .map(Hash::getValue))
        .containsExactlyInAnyOrderElementsOf(jars);
    assertThat(components)
        .filteredOn(component -> component.getPurl().startsWith("pkg:npm/"))
        .extracting(Component::getName)
        .contains("preact")
        .containsExactlyInAnyOrderElementsOf(packages);
    assertThat(home.resolve("console/LICENSES.txt")).content().contains(packages);
    assertThat(home.resolve("THIRD-PARTY.md"))
        .content()
        .contains(
            components.stream()
                .map(Component::getName)
                .filter(name -> !name.startsWith("quorate-"))
                .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "client"})
  void aLibraryHasAllItsSourcesAndJavadocOfOnlyItsApi(String name) throws IOException {
    Path folder =
        release.files().resolve("maven/dev/quorate/quorate-" + name + "/" + Release.VERSION);
    String base = "quorate-" + name + "-" + Release.VERSION;
    Path sources = Release.ROOT.resolve("quorate-" + name + "/src/main/java");

    assertThat(entries(folder.resolve(base + "-sources.jar")))
        .containsAll(
            filesUnder(sources).stream().map(file -> sources.relativize(file).toString()).toList());
    assertThat(entries(folder.resolve(base + "-javadoc.jar")))
        .contains("index.html", "dev/quorate/" + name + "/oracle/package-summary.html")
        .noneMatch(entry -> entry.contains("/internal/"));
    assertThat(entries(folder.resolve(base + ".jar"))).contains("META-INF/LICENSE");
  }

  private static List<Path> filesUnder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  private static List<String> entries(Path zip) throws IOException {
    try (ZipFile file = new ZipFile(zip.toFile())) {
      return file.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
    }
  }

  private static String sha256(Path file) throws IOException, NoSuchAlgorithmException {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
  }

  private static Stream<String> foundIn(Path file, String pattern) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(file))
        .results()
        .map(match -> match.group(1))
        .distinct();
  }
}
