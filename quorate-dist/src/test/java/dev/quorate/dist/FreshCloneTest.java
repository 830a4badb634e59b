package dev.quorate.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FreshCloneTest extends ReleaseTest {
  private Shell shell;

  /** Changes that are not committed yet come along, so that they are what is tested. */
  @BeforeEach
  void cloneTheCheckout() {
    shell = Shell.in(temp).with("ROOT", Release.ROOT);
    shell.output(
        """
        umask 077
        git clone -q "$ROOT" 'a clone'
        git -C "$ROOT" diff HEAD --binary >changes
        [ ! -s changes ] || git -C 'a clone' apply --index ../changes
        """);
  }

  @Test
  void theLauncherBuildsEverythingAndRunsADemo() {
    Shell.Result result = shell.run("cd 'a clone'; ./quorate demo mint");

    assertThat(result.ok().err()).contains("quorate: building");
    assertThat(result.out()).containsSubsequence("ACCEPTED in block 2", "600 of 1000");
    assertThat(temp.resolve("a clone/web/dist/site/console.js")).isNotEmptyFile();
    assertThat(shell.output("git -C 'a clone' ls-files --others --exclude-standard")).isEmpty();
  }

  @Test
  void aReleaseHasTheSameBytesWhateverTheFolderTimeZoneUmaskAndStrayFiles() throws IOException {
    Files.writeString(temp.resolve("a clone/docs/untracked.md"), "Not for release.");

    shell
        .with("TZ", "Pacific/Chatham")
        .with("TMPDIR", Files.createDirectory(temp.resolve("other place")))
        .output("umask 077; 'a clone/release' again");

    Path again = temp.resolve("again");
    assertThat(again.resolve("SHA256SUMS"))
        .hasSameTextualContentAs(release.files().resolve("SHA256SUMS"));
    shell.with("FIRST", release.files()).output("diff -r \"$FIRST\" again");
  }

  @Test
  void withoutNodeThereIsNoReleaseRatherThanOneWithoutAConsole() throws IOException {
    Path tools = Files.createDirectory(temp.resolve("tools"));
    for (String tool : new String[] {"bash", "git", "mvn"}) {
      Files.createSymbolicLink(tools.resolve(tool), Shell.need(tool));
    }

    shell.with("PATH", tools).run("'a clone/release' none").fails("node is not on the PATH");

    assertThat(temp.resolve("none")).doesNotExist();
  }
}
