package dev.quorate.io.internal;

import dev.quorate.core.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.Objects;
import java.util.regex.Pattern;

/** Judges host names without a look-up, which an attacker could influence. */
public final class Hosts {
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.(25[0-5]|2[0-4][0-9]|1?[0-9]{1,2})){3}|::1|\\[::1]");

  private Hosts() {}

  public static boolean isLoopback(String host) {
    return LOOPBACK.matcher(host).matches();
  }

  /** Names the cause where Java's HTTP client would see no host at all. It quotes nothing. */
  public static void requireUsableName(String host) {
    if (host.contains("_")) {
      throw Refusal.invalid(
          "a host name cannot have an underscore; give the host a name with a hyphen, or use its"
              + " IP address");
    }
    if (host.chars().anyMatch(character -> character > '~')) {
      throw Refusal.invalid("a host name must be ASCII; write its xn-- form");
    }
  }

  public static void requireUsableName(URI url) {
    String authority = Objects.requireNonNullElse(url.getRawAuthority(), "");
    requireUsableName(authority.substring(authority.lastIndexOf('@') + 1));
  }

  /** Free a moment ago, which is all that can be known. */
  public static int freeLoopbackPort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException("no free port on loopback", e);
    }
  }
}
