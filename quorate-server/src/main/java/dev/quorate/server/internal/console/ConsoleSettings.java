package dev.quorate.server.internal.console;

import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Value;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [console]} section.
 *
 * @param origin where browsers reach the console; null for any port of localhost
 */
public record ConsoleSettings(@Nullable String origin) {
  public static final ConsoleSettings DEVELOPMENT = new ConsoleSettings(null);

  private static final String LOCAL = "http://localhost(:[0-9]{1,5})?";
  private static final String NAMED = "https://[a-z0-9.-]{0,200}[a-z](?!:443$)(:[0-9]{1,5})?";

  public ConsoleSettings {
    if (origin != null && !origin.matches(LOCAL) && !origin.matches(NAMED)) {
      throw Refusal.invalid(
          "passkeys need an origin such as https://quorate.example.com or http://localhost:8740:"
              + " a host name in lower case, with no path and no default port");
    }
  }

  public static ConsoleSettings read(Value section) {
    return section.allowing("origin").get("origin").text(ConsoleSettings::new);
  }

  /** The secret is in the fragment, which a browser sends to no server and no proxy's log. */
  public String linkTo(String invitation, int localPort) {
    return originAt(localPort) + "/#/join/" + invitation;
  }

  public String originAt(int localPort) {
    return origin == null ? "http://localhost:" + localPort : origin;
  }

  String rpId() {
    return origin == null ? "localhost" : origin.replaceFirst("https?://([^:]+).*", "$1");
  }

  boolean allows(String seen) {
    return origin == null ? seen.matches(LOCAL) : origin.equals(seen);
  }
}
