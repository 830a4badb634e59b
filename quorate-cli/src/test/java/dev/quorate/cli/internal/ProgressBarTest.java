package dev.quorate.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private static String shown(boolean inPlace, long total) {
    StringWriter err = new StringWriter();
    try (ProgressBar bar = new ProgressBar(new PrintWriter(err), inPlace, "rows", 10)) {
      LongStream.rangeClosed(1, total).forEach(done -> bar.reached(done, total));
    }
    return err.toString();
  }

  @Test
  void aLogGetsALineForEachTenth() {
    assertThat(shown(false, 5000).lines())
        .hasSize(11)
        .contains("[###############---------------]  50%  2,500 of 5,000 rows");
  }

  @Test
  void aTerminalGetsOneLineThatIsRedrawnAndThenEnded() {
    String shown = shown(true, 5000);
    assertThat(shown.split("\r", -1)).hasSize(102);
    assertThat(shown).containsOnlyOnce("\n").endsWith("100%  5,000 of 5,000 rows\n");
  }

  @Test
  void aSmallJobGetsNothing() {
    assertThat(shown(true, 9)).isEmpty();
  }
}
