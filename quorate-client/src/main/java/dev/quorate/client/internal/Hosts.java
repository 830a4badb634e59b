package dev.quorate.client.internal;

import java.util.regex.Pattern;

/** Judges host names without a look-up, which an attacker could influence. */
public final class Hosts {
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.(25[0-5]|2[0-4][0-9]|1?[0-9]{1,2})){3}|::1|\\[::1]");

  private Hosts() {}

  public static boolean isLoopback(String host) {
    return LOOPBACK.matcher(host).matches();
  }
}
