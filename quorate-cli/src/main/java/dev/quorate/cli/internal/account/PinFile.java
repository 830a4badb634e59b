package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountPins;
import dev.quorate.core.Refusal;
import java.nio.file.Path;
import java.util.Optional;

/** Where this user's pins are kept: one file for all servers, so that they check one another. */
public final class PinFile {
  private static final String ADVICE = "Set QUORATE_PINS to a file that can be written.";

  private PinFile() {}

  /** It goes on where the file cannot be written, as in a container with a read-only home. */
  public static AccountClient client(Remote remote, Output out) {
    return new AccountClient(
        remote.endpoint(),
        AccountPins.inFile(
            path(), why -> out.note("The account's pin was not saved (" + why + "). " + ADVICE)));
  }

  /** For the commands whose job is to change the file. */
  static AccountPins writable() {
    return AccountPins.inFile(
        path(),
        why -> {
          throw Refusal.invalid(why + ". " + ADVICE);
        });
  }

  private static Path path() {
    Path home = variable("HOME").orElseGet(() -> Path.of(System.getProperty("user.home")));
    Path state =
        variable("XDG_STATE_HOME").filter(Path::isAbsolute).orElse(home.resolve(".local/state"));
    return variable("QUORATE_PINS").orElse(state.resolve("quorate/account-pins.json"));
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }
}
