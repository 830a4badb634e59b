package dev.quorate.cli.internal;

/** Options that do not go together, or one that is missing. */
public final class WrongUsage extends RuntimeException {
  public WrongUsage(String message) {
    super(message);
  }
}
