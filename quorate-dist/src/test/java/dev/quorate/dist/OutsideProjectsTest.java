package dev.quorate.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Projects that know Quorate only through its released packages. */
class OutsideProjectsTest extends ReleaseTest {
  private Shell shell;

  @BeforeEach
  void copyProjects() {
    shell =
        Shell.in(temp)
            .with("ROOT", Release.ROOT)
            .with("VERSION", Release.VERSION)
            .with("RELEASE", release.files());
    shell.output("cp -R \"$ROOT\"/quorate-dist/src/test/consumers/* .");
  }

  @Test
  void aMavenProjectVerifiesAnUpdateThatTheInstalledProgramPublished() throws IOException {
    release
        .bareMachine(temp)
        .with("SLEEP", Shell.need("sleep"))
        .output(
            """
            quorate serve --dev --data dev --port 0 >listening &
            trap 'kill $!; wait' EXIT
            until [ -s listening ]; do kill -0 $!; "$SLEEP" 0.2; done
            echo '{"items": [{"market_id": "ETH_USD", "outcome_id": "UP", "p": 0.5}]}' >forecast.json
            quorate publish forecast.json --data dev --out update.json
            quorate set show 1 --data dev --json >set.json
            """);

    String printed =
        shell
            .with("LOCAL", localRepositoryWithoutQuorate())
            .with("URL", release.files().resolve("maven").toUri())
            .with("MAVEN_OPTS", "-XX:TieredStopAtLevel=1")
            .output(
                """
                mvn -B -q -f maven "-Dmaven.repo.local=$LOCAL" "-Dquorate.url=$URL" \
                  "-Dquorate.version=$VERSION" compile dependency:copy-dependencies >&2
                java -cp 'maven/target/classes:maven/target/dependency/*' example.Verify \
                  update.json set.json
                """);

    assertThat(printed).isEqualTo("ETH_USD at sequence 1\n");
  }

  @Test
  void aTypeScriptProjectCompilesAgainstTheTypesAndRuns() {
    String printed =
        shell.output(
            """
            cd npm
            compiler=$(node -p 'require(process.env.ROOT + "/web/package.json").devDependencies.typescript')
            npm install --prefer-offline --ignore-scripts --no-audit --no-fund \
              "$RELEASE/quorate-sdk-$VERSION.tgz" "typescript@$compiler" >&2
            node_modules/.bin/tsc >&2
            node main.js
            """);

    // The well-known address of the private key 1.
    assertThat(printed)
        .isEqualToIgnoringCase("1500000000\n0x7e5f4552091a69125d5dfcb7b8c2659029395bdf\n");
  }

  /** Reuses the user's downloads, but neither finds Quorate among them nor leaves it there. */
  private Path localRepositoryWithoutQuorate() throws IOException {
    Path local = Files.createDirectory(temp.resolve("repository"));
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("quorate.localRepository")))) {
      for (Path group : groups.filter(each -> !each.endsWith("dev")).toList()) {
        Files.createSymbolicLink(local.resolve(group.getFileName()), group);
      }
    }
    return local;
  }
}
