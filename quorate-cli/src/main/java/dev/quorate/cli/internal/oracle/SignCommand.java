package dev.quorate.cli.internal.oracle;

import dev.quorate.client.oracle.OracleFiles;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code quorate sign}. */
@Command(
    name = "sign",
    description = "Collect signatures for a JSON file, without committing or revealing it.")
public final class SignCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "The update's content.")
  private Path file;

  @Mixin private Submission submission;

  @Override
  public void run() {
    submission.run(
        (ledger, submitter) ->
            submission.report(
                "Signed", submitter.sign(OracleFiles.readContent(file, ledger.registry()))));
  }
}
