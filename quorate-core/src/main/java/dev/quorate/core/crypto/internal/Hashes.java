package dev.quorate.core.crypto.internal;

import dev.quorate.core.crypto.SecretBytes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;

/** SHA-512 and HKDF-SHA256. */
public final class Hashes {
  private Hashes() {}

  public static byte[] sha512(byte[]... parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-512");
      for (byte[] part : parts) {
        digest.update(part);
      }
      return digest.digest();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no SHA-512", e);
    }
  }

  public static SecretBytes hkdf(SecretBytes key, byte[] salt, byte[] info, int length) {
    HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
    hkdf.init(key.<HKDFParameters>expose(bytes -> new HKDFParameters(bytes, salt, info)));
    byte[] output = new byte[length];
    hkdf.generateBytes(output, 0, length);
    return SecretBytes.consume(output);
  }
}
