package example;

import dev.quorate.client.oracle.OracleFiles;
import java.nio.file.Path;

public final class Verify {
  public static void main(String[] files) {
    var update = OracleFiles.readBundle(Path.of(files[0]));
    OracleFiles.readSignerSet(Path.of(files[1])).verify(update);
    System.out.println(update.message().market() + " at sequence " + update.message().sequence());
  }
}
