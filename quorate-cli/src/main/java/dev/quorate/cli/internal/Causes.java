package dev.quorate.cli.internal;

import dev.quorate.client.internal.Printable;
import dev.quorate.core.Refusal;

/** A local operator may see the causes that the API keeps from callers. */
public final class Causes {
  private Causes() {}

  public static String explain(Refusal refusal) {
    StringBuilder text = new StringBuilder(refusal.getMessage());
    for (Throwable cause = refusal.getCause(); cause != null; cause = cause.getCause()) {
      String reason =
          Printable.of(String.valueOf(cause.getMessage()).lines().findFirst().orElse(""), 300);
      if (cause.getMessage() != null && text.indexOf(reason) < 0) {
        text.append(": ").append(reason);
      }
    }
    return text.toString();
  }
}
