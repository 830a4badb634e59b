package dev.quorate.io.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.quorum.internal.QuorumProto;
import java.nio.file.Path;
import java.util.List;

/** Ed25519 public keys as text, and as PEM (RFC 8410). */
public final class PublicKeys {
  private static final String LABEL = "PUBLIC KEY";
  private static final String DER_PREFIX = "302a300506032b6570032100";

  private PublicKeys() {}

  /** A key as it is typed: hex, a Solana address, or NEAR's {@code ed25519:} form. */
  public static Ed25519PublicKey parse(String text) {
    String key = Pasted.trim(text).replaceFirst("^ed25519:", "");
    // Hex that was cut short must not pass for Base58.
    if (key.matches("(0[xX])?\\p{XDigit}*")) {
      return Ed25519PublicKey.fromHex(key);
    }
    try {
      return Ed25519PublicKey.fromBytes(Base58.decode(key));
    } catch (Refusal unreadable) {
      throw unreadable.in("expected hex or a Solana address");
    }
  }

  public static String toPem(Ed25519PublicKey key) {
    return new Pem(LABEL, Hex.decode(DER_PREFIX + key)).encode();
  }

  /** Every block of the text, in order. A key of small order loads, and never verifies. */
  public static List<Ed25519PublicKey> allInPem(String text) {
    return Pem.parseAll(text).stream().map(PublicKeys::fromBlock).toList();
  }

  public static Ed25519PublicKey fromPem(String text) {
    List<Ed25519PublicKey> keys = allInPem(text);
    if (keys.size() != 1) {
      throw new Refusal(
          ErrorCode.INVALID_KEY, "expected one PEM public key, but found " + keys.size());
    }
    return keys.get(0);
  }

  /** A PEM file. Bare hex is not taken, because a private key's seed looks just the same. */
  public static Ed25519PublicKey read(Path file) {
    return InputFiles.parse(file, bytes -> fromPem(InputFiles.decodeLeniently(bytes)));
  }

  private static Ed25519PublicKey fromBlock(Pem block) {
    String der = Hex.encode(block.content());
    if (!block.label().equals(LABEL) || !der.startsWith(DER_PREFIX)) {
      throw new Refusal(
          ErrorCode.INVALID_KEY,
          "a "
              + block.label()
              + " block is not an Ed25519 public key; 'key public --pem' makes one");
    }
    return QuorumProto.importKey(Hex.decode(der.substring(DER_PREFIX.length())));
  }
}
