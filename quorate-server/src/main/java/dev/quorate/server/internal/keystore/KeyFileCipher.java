package dev.quorate.server.internal.keystore;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/**
 * The encrypted key file (docs/reference/formats.md): Argon2id, then AES-256-GCM bound to the
 * public key.
 */
final class KeyFileCipher implements AutoCloseable {
  static final int MIN_MEMORY_KIB = 8192;
  static final int MAX_MEMORY_KIB = 1 << 20;

  private static final String FORMAT = "quorate-key-v1";
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;

  private final Supplier<SecretBytes> passphrase;
  private final SecureRandom random = new SecureRandom();
  private final Map<Stretch, SecretBytes> wrappingKeys = new HashMap<>();

  /** Argon2id's inputs besides the passphrase. The keys of a folder share them, to unlock once. */
  record Stretch(Bytes32 salt, int memoryKib, int passes, int lanes) {
    Stretch {
      Checks.inRange("memory_kib", memoryKib, MIN_MEMORY_KIB, MAX_MEMORY_KIB);
      Checks.inRange("passes", passes, 1, 16);
      Checks.inRange("lanes", lanes, 1, 16);
    }

    /** With 64 MiB, the second recommended option of RFC 9106 section 4. */
    static Stretch fresh(int memoryKib) {
      return new Stretch(Bytes32.random(new SecureRandom()), memoryKib, 3, 4);
    }

    static Stretch of(Value file) {
      Value json = file.get("argon2id");
      return new Stretch(
          json.get("salt").bytes32(),
          json.get("memory_kib").integer(),
          json.get("passes").integer(),
          json.get("lanes").integer());
    }
  }

  KeyFileCipher(Supplier<SecretBytes> passphrase) {
    this.passphrase = passphrase;
  }

  String seal(Ed25519PrivateKey key, Stretch stretch) {
    byte[] nonce = new byte[NONCE_BYTES];
    random.nextBytes(nonce);
    ObjectNode json = Json.object().put("format", FORMAT).put("pubkey", key.publicKey().toHex());
    json.putObject("argon2id")
        .put("salt", stretch.salt().toHex())
        .put("memory_kib", stretch.memoryKib())
        .put("passes", stretch.passes())
        .put("lanes", stretch.lanes());
    try (SecretBytes seed = key.seed()) {
      byte[] sealed =
          seed.expose(bytes -> crypt(Cipher.ENCRYPT_MODE, stretch, nonce, key.publicKey(), bytes));
      return Json.pretty(
          json.put("nonce", Hex.encode(nonce)).put("ciphertext", Hex.encode(sealed)));
    }
  }

  Ed25519PrivateKey open(Value file) {
    if (!file.get("format").text().equals(FORMAT)) {
      throw file.get("format").refuse("expected " + FORMAT);
    }
    byte[] nonce = file.get("nonce").text(Hex::decode);
    byte[] sealed = file.get("ciphertext").text(Hex::decode);
    if (nonce.length != NONCE_BYTES
        || sealed.length != Ed25519PrivateKey.SEED_LENGTH + TAG_BITS / 8) {
      throw file.refuse("the nonce or the ciphertext has the wrong length");
    }
    Ed25519PublicKey stated = file.get("pubkey").publicKey();
    try (SecretBytes seed =
        SecretBytes.consume(crypt(Cipher.DECRYPT_MODE, Stretch.of(file), nonce, stated, sealed))) {
      return Ed25519PrivateKey.fromSeed(seed);
    }
  }

  @Override
  public synchronized void close() {
    wrappingKeys.values().forEach(SecretBytes::close);
    wrappingKeys.clear();
  }

  private byte[] crypt(
      int mode, Stretch stretch, byte[] nonce, Ed25519PublicKey owner, byte[] input) {
    try {
      Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
      cipher.init(
          mode,
          wrappingKey(stretch).<SecretKeySpec>expose(bytes -> new SecretKeySpec(bytes, "AES")),
          new GCMParameterSpec(TAG_BITS, nonce));
      cipher.updateAAD(new ByteWriter().text(FORMAT).bytes(owner).toBytes());
      return cipher.doFinal(input);
    } catch (AEADBadTagException e) {
      throw Refusal.invalid("the passphrase is wrong, or the file is damaged");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java platform has AES-GCM", e);
    }
  }

  // One derivation at a time, because each takes 64 MiB.
  private synchronized SecretBytes wrappingKey(Stretch stretch) {
    return wrappingKeys.computeIfAbsent(stretch, this::derive);
  }

  private SecretBytes derive(Stretch stretch) {
    Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
    argon2.init(
        new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
            .withVersion(Argon2Parameters.ARGON2_VERSION_13)
            .withSalt(stretch.salt().toBytes())
            .withMemoryAsKB(stretch.memoryKib())
            .withIterations(stretch.passes())
            .withParallelism(stretch.lanes())
            .build());
    byte[] key = new byte[32];
    try (SecretBytes secret = passphrase.get()) {
      secret.expose(bytes -> argon2.generateBytes(bytes, key));
    }
    return SecretBytes.consume(key);
  }
}
