package dev.quorate.cli.internal;

import dev.quorate.client.KeyFiles;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Pasted;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Private keys for commands, with a warning for the one form that may not be private at all. */
public final class PrivateKeyFiles {
  private PrivateKeyFiles() {}

  public static Ed25519PrivateKey read(Path file, Consumer<String> warn) {
    return InputFiles.parse(file, bytes -> parse(file, bytes, warn));
  }

  public static Ed25519PrivateKey parse(Path file, byte[] bytes, Consumer<String> warn) {
    if (isBare(bytes)) {
      warn.accept(
          ("WARNING: %s is 32 bare bytes, read as Ed25519. A public key looks just the"
                  + " same, and if this is one, anyone can sign with it. If it is secret, put"
                  + " ed25519-seed: before it, or secp256k1: for an Ethereum wallet's key.")
              .formatted(file));
    }
    return KeyFiles.parsePrivateKey(bytes);
  }

  /** Whether the file is 32 bytes of hex, which name no curve and may be a public key. */
  public static boolean isBare(byte[] bytes) {
    return text(bytes).matches("(0[xX])?\\p{XDigit}{64}");
  }

  public static Optional<SecretBytes> bareSecret(byte[] bytes) {
    return isBare(bytes)
        ? Optional.of(SecretBytes.consume(Hex.decode(text(bytes))))
        : Optional.empty();
  }

  public static String text(byte[] bytes) {
    return Pasted.trim(InputFiles.decodeLeniently(bytes));
  }
}
