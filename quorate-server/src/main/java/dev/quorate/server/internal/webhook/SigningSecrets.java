package dev.quorate.server.internal.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.InputFiles;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Signs as Standard Webhooks 1.0.0 says under "Signature scheme". With an old and a new secret, a
 * receiver can change over without missing an event.
 */
public final class SigningSecrets {
  static final String PREFIX = "whsec_";
  private static final String ALGORITHM = "HmacSHA256";
  private static final int LEAST_BYTES = 24;
  private static final int NEW_BYTES = 32;
  private static final int MOST_BYTES = 64;
  private static final int MOST_SECRETS = 4;

  private final List<SecretBytes> secrets;

  private SigningSecrets(List<SecretBytes> secrets) {
    this.secrets = secrets;
  }

  /** Never replaces a file. */
  public static void create(Path file) {
    try (SecretBytes secret = SecretBytes.random(NEW_BYTES, new SecureRandom())) {
      DurableFiles.create(file, PREFIX + secret.expose(Base64.getEncoder()::encodeToString) + "\n");
    }
  }

  /** A file with one secret on each line. */
  static SigningSecrets read(Path file) {
    return InputFiles.parse(file, bytes -> parse(InputFiles.decode(bytes)));
  }

  /** The value of the header {@code webhook-signature}. */
  String sign(String id, long seconds, String body) {
    byte[] content = (id + "." + seconds + "." + body).getBytes(UTF_8);
    return secrets.stream()
        .map(secret -> secret.expose(key -> hmac(key, content)))
        .map(signature -> "v1," + Base64.getEncoder().encodeToString(signature))
        .collect(Collectors.joining(" "));
  }

  private static SigningSecrets parse(String text) {
    List<String> lines = text.lines().map(String::strip).toList();
    List<SecretBytes> secrets = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty()) {
        secrets.add(decode(lines.get(i), "line " + (i + 1)));
      }
    }
    if (secrets.isEmpty() || secrets.size() > MOST_SECRETS) {
      throw Refusal.invalid("expected 1 to " + MOST_SECRETS + " secrets, one on each line");
    }
    return new SigningSecrets(List.copyOf(secrets));
  }

  private static SecretBytes decode(String line, String place) {
    if (!line.startsWith(PREFIX)) {
      throw malformed(place);
    }
    SecretBytes secret;
    try {
      secret = SecretBytes.consume(Base64.getDecoder().decode(line.substring(PREFIX.length())));
    } catch (IllegalArgumentException quotesTheSecret) {
      throw malformed(place);
    }
    if (secret.length() < LEAST_BYTES || secret.length() > MOST_BYTES) {
      throw malformed(place);
    }
    return secret;
  }

  private static Refusal malformed(String place) {
    return Refusal.invalid(
        "%s: expected %s and then %d to %d bytes in Base64, with no quotes or spaces; quorate webhook secret makes one"
            .formatted(place, PREFIX, LEAST_BYTES, MOST_BYTES));
  }

  private static byte[] hmac(byte[] key, byte[] content) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
      return mac.doFinal(content);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has " + ALGORITHM, e);
    }
  }
}
