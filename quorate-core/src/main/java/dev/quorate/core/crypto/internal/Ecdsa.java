package dev.quorate.core.crypto.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.ByteWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.digests.KeccakDigest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.crypto.signers.PlainDSAEncoding;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;

/**
 * ECDSA on Bouncy Castle's arithmetic. A raw signature is r and then s, 32 big-endian bytes each.
 */
public final class Ecdsa {
  public static final Ecdsa P256 = new Ecdsa("secp256r1");
  public static final Ecdsa SECP256K1 = new Ecdsa("secp256k1");
  public static final int RAW_LENGTH = 64;

  private final ECDomainParameters domain;

  private Ecdsa(String name) {
    X9ECParameters parameters = CustomNamedCurves.getByName(name);
    this.domain = new ECDomainParameters(parameters);
  }

  public static Bytes32 keccak256(byte[] data) {
    KeccakDigest digest = new KeccakDigest(256);
    digest.update(data, 0, data.length);
    byte[] hash = new byte[Bytes32.LENGTH];
    digest.doFinal(hash, 0);
    return Bytes32.fromBytes(hash);
  }

  /** Re-encodes a SEC 1 point. Refuses one that is off the curve. */
  public byte[] encode(byte[] sec1, boolean compressed) {
    return decode(sec1).getEncoded(compressed);
  }

  /** Takes DER or raw, with S high or low. */
  public boolean verifies(byte[] sec1, Bytes32 hash, byte[] signature) {
    ECDSASigner verifier = new ECDSASigner();
    verifier.init(false, new ECPublicKeyParameters(decode(sec1), domain));
    return readings(signature).stream()
        .anyMatch(rs -> verifier.verifySignature(hash.toBytes(), rs.get(0), rs.get(1)));
  }

  /** Raw with a low S, which is the only form that Solana's precompile takes. */
  public byte[] normalize(byte[] signature) {
    List<BigInteger> rs =
        readings(signature).stream()
            .findFirst()
            .orElseThrow(() -> Refusal.invalid("not an ECDSA signature, in DER or raw"));
    return lowS(rs.get(0), rs.get(1));
  }

  /**
   * The uncompressed key that made a raw signature (SEC 1 section 4.1.6), for recovery id 0 or 1.
   */
  public Optional<byte[]> recover(Bytes32 hash, byte[] raw, int recoveryId) {
    try {
      BigInteger[] rs = PlainDSAEncoding.INSTANCE.decode(domain.getN(), raw);
      ECPoint nonce =
          domain
              .getCurve()
              .decodePoint(
                  new ByteWriter().u8(2 + recoveryId).bytes(Arrays.copyOf(raw, 32)).toBytes());
      BigInteger n = domain.getN();
      BigInteger inverse = rs[0].modInverse(n);
      BigInteger e = new BigInteger(1, hash.toBytes());
      ECPoint key =
          ECAlgorithms.sumOfTwoMultiplies(
              domain.getG(),
              e.negate().multiply(inverse).mod(n),
              nonce,
              rs[1].multiply(inverse).mod(n));
      return key.isInfinity() || rs[1].signum() == 0
          ? Optional.empty()
          : Optional.of(key.getEncoded(false));
    } catch (IllegalArgumentException | ArithmeticException malformed) {
      return Optional.empty();
    }
  }

  public byte[] publicKey(SecretBytes secret, boolean compressed) {
    return new FixedPointCombMultiplier()
        .multiply(domain.getG(), privateKey(secret).getD())
        .getEncoded(compressed);
  }

  /** Deterministic (RFC 6979), raw, with a low S. */
  public byte[] sign(SecretBytes secret, Bytes32 hash) {
    ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
    signer.init(true, privateKey(secret));
    BigInteger[] rs = signer.generateSignature(hash.toBytes());
    return lowS(rs[0], rs[1]);
  }

  private ECPrivateKeyParameters privateKey(SecretBytes secret) {
    try {
      return new ECPrivateKeyParameters(
          secret.<BigInteger>expose(bytes -> new BigInteger(1, bytes)), domain);
    } catch (IllegalArgumentException e) {
      throw new Refusal(
          ErrorCode.INVALID_KEY, "that private key is 0, or not below the curve's order");
    }
  }

  private byte[] lowS(BigInteger r, BigInteger s) {
    return PlainDSAEncoding.INSTANCE.encode(domain.getN(), r, s.min(domain.getN().subtract(s)));
  }

  /** 64 bytes could be either form, so both are tried. */
  private List<List<BigInteger>> readings(byte[] signature) {
    List<List<BigInteger>> found = new ArrayList<>();
    if (signature.length <= 72) {
      attempt(() -> StandardDSAEncoding.INSTANCE.decode(domain.getN(), signature))
          .ifPresent(found::add);
      attempt(() -> PlainDSAEncoding.INSTANCE.decode(domain.getN(), signature))
          .ifPresent(found::add);
    }
    return found;
  }

  private interface Decoding {
    BigInteger[] run() throws IOException;
  }

  private static Optional<List<BigInteger>> attempt(Decoding decoding) {
    try {
      return Optional.of(List.of(decoding.run()));
    } catch (IOException | RuntimeException notThisForm) {
      return Optional.empty();
    }
  }

  private ECPoint decode(byte[] sec1) {
    try {
      return domain.validatePublicPoint(domain.getCurve().decodePoint(sec1));
    } catch (RuntimeException e) {
      throw new Refusal(ErrorCode.INVALID_KEY, "that key is not a point on its curve");
    }
  }
}
