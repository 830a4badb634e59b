package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks that the manual holds together. {@link DocsTest} runs its examples. */
class ManualTest {
  private static final Path ROOT = Program.ROOT.normalize();
  private static final Path README = ROOT.resolve("README.md");
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^```.*?^```");
  private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!https?:)([^)]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

  @Test
  void everyLinkLeadsToAFileAndEveryAnchorToAHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : Stream.concat(Stream.of(README), pages().stream()).toList()) {
      for (String link : findInProse(LOCAL_LINK, page)) {
        if (!leadsSomewhere(page, link)) {
          broken.add(ROOT.relativize(page) + " -> " + link);
        }
      }
    }

    assertThat(broken).isEmpty();
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    assertThat(findInProse(LOCAL_LINK, README).stream().map(ROOT::resolve)).containsAll(pages());
  }

  @Test
  void aTestNamesEveryGuideAndEveryOtherPageWithBlocksToRun() throws IOException {
    Path docsTest = filesUnder("quorate-acceptance/src/test", "/DocsTest.java").get(0);
    StringBuilder tests = new StringBuilder(Files.readString(docsTest));
    for (Path test : filesUnder("interop/test", ".test.js")) {
      tests.append(Files.readString(test));
    }
    List<String> notRun = new ArrayList<>();
    for (Path page : pages()) {
      String name = ROOT.relativize(page).toString();
      boolean mustRun =
          name.startsWith("docs/guides/") || Files.readString(page).contains("```bash");
      // With the closing quote, so that a mention in a comment does not count.
      if (mustRun && tests.indexOf(name + '"') < 0) {
        notRun.add(name);
      }
    }

    assertThat(notRun).as("pages that neither DocsTest nor a test in interop/ runs").isEmpty();
  }

  @Test
  void everyErrorCodeIsDocumented() throws IOException {
    String server = Files.readString(ROOT.resolve("docs/reference/server.md"));

    assertThat(Stream.of(ErrorCode.values()).map(ErrorCode::wireName))
        .filteredOn(code -> !server.contains("`" + code + "`"))
        .isEmpty();
  }

  private static boolean leadsSomewhere(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
  }

  /** As GitHub makes them from headings. */
  private static List<String> anchors(Path page) throws IOException {
    return findInProse(HEADING, page).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static List<String> findInProse(Pattern pattern, Path page) throws IOException {
    String prose = CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
    return pattern.matcher(prose).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> pages() throws IOException {
    return filesUnder("docs", ".md");
  }

  private static List<Path> filesUnder(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
      List<Path> found = files.filter(file -> file.toString().endsWith(ending)).toList();
      assertThat(found).as(folder).isNotEmpty();
      return found;
    }
  }
}
