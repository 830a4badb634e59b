package dev.quorate.core.crypto.internal;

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
public final class Sodium {
  private static final Map<String, String> SYMBOLS =
      Map.ofEntries(
          Map.entry("init", "sodium_init"),
          Map.entry("keyPairFromSeed", "crypto_sign_ed25519_seed_keypair"),
          Map.entry("sign", "crypto_sign_ed25519_detached"),
          Map.entry("verify", "crypto_sign_ed25519_verify_detached"),
          Map.entry("isRistrettoPoint", "crypto_core_ristretto255_is_valid_point"),
          Map.entry("addPoints", "crypto_core_ed25519_add"),
          Map.entry("multiplyPoint", "crypto_scalarmult_ed25519_noclamp"),
          Map.entry("multiplyBase", "crypto_scalarmult_ed25519_base_noclamp"),
          Map.entry("reduceScalar", "crypto_core_ed25519_scalar_reduce"),
          Map.entry("addScalars", "crypto_core_ed25519_scalar_add"),
          Map.entry("subtractScalars", "crypto_core_ed25519_scalar_sub"),
          Map.entry("multiplyScalars", "crypto_core_ed25519_scalar_mul"),
          Map.entry("invertScalar", "crypto_core_ed25519_scalar_invert"));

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

  public static native int keyPairFromSeed(byte[] publicKey, byte[] keyPair, byte[] seed);

  public static native int sign(
      byte[] signature, long[] signatureLength, byte[] message, long length, byte[] keyPair);

  public static native int verify(byte[] signature, byte[] message, long length, byte[] publicKey);

  /** Fails when either input is not on the curve. The sum is encoded canonically. */
  public static native int addPoints(byte[] sum, byte[] left, byte[] right);

  /** Returns 1 for yes. */
  public static native int isRistrettoPoint(byte[] point);

  /**
   * Fails for a point that is not canonical or has small order, and for a product that is the
   * identity.
   */
  static native int multiplyPoint(byte[] product, byte[] scalar, byte[] point);

  static native int multiplyBase(byte[] product, byte[] scalar);

  static native void reduceScalar(byte[] scalar, byte[] wide);

  static native void addScalars(byte[] sum, byte[] left, byte[] right);

  static native void subtractScalars(byte[] difference, byte[] left, byte[] right);

  static native void multiplyScalars(byte[] product, byte[] left, byte[] right);

  static native int invertScalar(byte[] inverse, byte[] scalar);

  public static void require(int status) {
    if (status != 0) {
      throw new IllegalStateException("libsodium refused input that had been checked");
    }
  }
}
