package dev.quorate.cli.internal.mint;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.mint.TxPrefix;
import java.security.SecureRandom;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The nonce and tombstone of a new transaction. */
final class Lifetime {
  @Option(
      names = "--tombstone",
      paramLabel = "BLOCK",
      description = "The first block that can no longer hold it.")
  private @Nullable U64 tombstone;

  @Option(names = "--nonce", paramLabel = "HEX", description = "64 bytes (default: random).")
  private @Nullable String nonce;

  static U64 orFromNode(Optional<U64> tombstone, Optional<Supplier<U64>> node) {
    return tombstone
        .or(() -> node.map(Supplier::get))
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "the tombstone block is missing; give --tombstone, or a node to take it from"));
  }

  Blob nonce(@Nullable Blob fromFile) {
    Blob chosen =
        nonce == null
            ? Objects.requireNonNullElseGet(
                fromFile, () -> TxPrefix.randomNonce(new SecureRandom()))
            : Blob.fromHex(nonce);
    if (chosen.length() != TxPrefix.NONCE_LENGTH) {
      throw Refusal.invalid("a nonce has 64 bytes (128 hex digits), not " + chosen.length());
    }
    return chosen;
  }

  Optional<U64> tombstone() {
    return Optional.ofNullable(tombstone);
  }
}
