package dev.quorate.core.crypto;

import com.goterl.lazysodium.utils.LibraryLoader;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/**
 * The only door to native code: the libsodium bundled in lazysodium, never one found on the system,
 * because other builds differ on which signatures they accept. Callers check every array's length.
 */
final class Sodium {
  private static final Map<String, String> SYMBOLS =
      Map.of(
          "init",
          "sodium_init",
          "keyPairFromSeed",
          "crypto_sign_ed25519_seed_keypair",
          "sign",
          "crypto_sign_ed25519_detached",
          "verify",
          "crypto_sign_ed25519_verify_detached",
          "isRistrettoPoint",
          "crypto_core_ristretto255_is_valid_point",
          "addPoints",
          "crypto_core_ed25519_add");

  static {
    FunctionMapper names = (library, method) -> SYMBOLS.get(method.getName());
    String resource = "/" + LibraryLoader.getSodiumPathInResources();
    try {
      File unpacked = Native.extractFromResourcePath(resource, Sodium.class.getClassLoader());
      Native.register(
          Sodium.class,
          NativeLibrary.getInstance(
              unpacked.getAbsolutePath(), Map.of(Library.OPTION_FUNCTION_MAPPER, names)));
      if (unpacked.getName().startsWith("jna") && !unpacked.delete()) {
        unpacked.deleteOnExit();
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot unpack libsodium; set -Djna.tmpdir", e);
    }
    if (init() < 0) {
      throw new IllegalStateException("libsodium failed to start");
    }
  }

  private Sodium() {}

  private static native int init();

  static native int keyPairFromSeed(byte[] publicKey, byte[] keyPair, byte[] seed);

  static native int sign(
      byte[] signature, long[] signatureLength, byte[] message, long length, byte[] keyPair);

  static native int verify(byte[] signature, byte[] message, long length, byte[] publicKey);

  /** Fails when either input is not on the curve. The sum is encoded canonically. */
  static native int addPoints(byte[] sum, byte[] left, byte[] right);

  /** Returns 1 for yes. */
  static native int isRistrettoPoint(byte[] point);

  static void require(int status) {
    if (status != 0) {
      throw new IllegalStateException("libsodium refused input that had been checked");
    }
  }
}
