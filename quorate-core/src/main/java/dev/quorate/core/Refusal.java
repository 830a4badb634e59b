package dev.quorate.core;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Quorate said no. The message says what to do and never holds a secret.
 *
 * <p>Programs should decide by {@link #code()} and {@link #facts()}; messages may be reworded.
 */
public final class Refusal extends RuntimeException {
  /** The fact that names the key or party at fault. */
  public static final String CULPRIT = "culprit";

  /** The fact that gives a sequence above all that the refusing party has seen. */
  public static final String NEXT_SEQUENCE = "next_sequence";

  /** The fact that says how many milliseconds to wait before trying again. */
  public static final String RETRY_AFTER_MS = "retry_after_ms";

  private final ErrorCode code;
  private final Map<String, String> facts;

  public Refusal(ErrorCode code, String message) {
    this(code, message, null, Map.of());
  }

  public Refusal(ErrorCode code, String message, Throwable cause) {
    this(code, message, cause, Map.of());
  }

  private Refusal(
      ErrorCode code, String message, @Nullable Throwable cause, Map<String, String> facts) {
    super(message, cause);
    this.code = code;
    this.facts = facts;
  }

  /** A refusal of malformed input. */
  public static Refusal invalid(String message) {
    return new Refusal(ErrorCode.INVALID_INPUT, message);
  }

  public ErrorCode code() {
    return code;
  }

  public Map<String, String> facts() {
    return facts;
  }

  /** This refusal with one more fact. */
  public Refusal with(String name, Object value) {
    Map<String, String> more = new TreeMap<>(facts);
    more.put(name, value.toString());
    return new Refusal(code, getMessage(), getCause(), Collections.unmodifiableMap(more));
  }

  /** This refusal under another code. */
  public Refusal as(ErrorCode other) {
    return new Refusal(other, getMessage(), getCause(), facts);
  }

  /** This refusal with a file or field name put before its message. */
  public Refusal in(Object place) {
    return new Refusal(code, place + ": " + getMessage(), getCause(), facts);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
