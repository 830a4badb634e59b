package dev.quorate.client;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Pasted;
import dev.quorate.io.internal.Pem;
import dev.quorate.io.internal.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.util.OpenSSHPrivateKeyUtil;

/**
 * Reads an Ed25519 private key as PKCS#8 or OpenSSH PEM, a Solana array of 64 numbers, a wallet's
 * Base58, NEAR's {@code ed25519:} string or credentials file, {@code ed25519-seed:} and a seed, or
 * hex. A stated public half must match. No refusal quotes the file.
 *
 * <p>32 bytes in Base58 are refused, since that is how public keys are written. In hex they are
 * taken as a seed, so the caller must know that they are secret.
 */
public final class KeyFiles {
  private static final String NEAR_PREFIX = "ed25519:";
  private static final String SEED_PREFIX = "ed25519-seed:";
  private static final String HEX = "(0[xX])?\\p{XDigit}+";
  private static final String OPENSSH_LABEL = "OPENSSH PRIVATE KEY";
  private static final String ED25519_OID = "1.3.101.112";
  private static final int SEED = Ed25519PrivateKey.SEED_LENGTH;
  private static final int MAX_DER_BYTES = 512;
  private static final int MAX_OPENSSH_BYTES = 2048;
  private static final int MAX_BARE_LENGTH = 65_536;

  private KeyFiles() {}

  public static Ed25519PrivateKey readPrivateKey(Path file) {
    return InputFiles.parse(file, KeyFiles::parsePrivateKey);
  }

  public static Ed25519PrivateKey parsePrivateKey(byte[] fileBytes) {
    String text = Pasted.trim(InputFiles.decodeLeniently(fileBytes));
    if (text.contains("-----BEGIN")) {
      return fromPem(Pem.parseAll(text));
    }
    if (text.length() > MAX_BARE_LENGTH) {
      throw bad("not a private key; it is far too long for one");
    }
    if (text.startsWith("[")) {
      return fromNumbers(Value.of(Json.parse(text)));
    }
    if (text.startsWith("{")) {
      return fromNearCredentials(Value.of(Json.parse(text)));
    }
    if (text.startsWith(NEAR_PREFIX)) {
      return fromPair(nearBytes(text));
    }
    if (text.startsWith(SEED_PREFIX)) {
      String seed = Pasted.trim(text.substring(SEED_PREFIX.length()));
      return fromSeed(seed.matches(HEX) ? Hex.decode(seed) : Base58.decode(seed));
    }
    if (text.matches(HEX)) {
      return fromSeedOrPair(Hex.decode(text));
    }
    if (text.matches("[1-9A-HJ-NP-Za-km-z]{32,88}")) {
      return fromPair(Base58.decode(text));
    }
    throw bad(whatElse(text));
  }

  private static String whatElse(String text) {
    if (text.startsWith("ssh-")) {
      return "this is an SSH public key; the private key's file has no .pub";
    }
    if (text.startsWith("secp256k1:") || text.startsWith("p256:")) {
      return "this key is on another curve, and only Ed25519 will do here";
    }
    if (text.matches("\\p{L}++(\\s++\\p{L}++){11,23}")) {
      return "this looks like a recovery phrase, which holds every key of a wallet; export just the"
          + " one account's private key";
    }
    return "not a private key; expected PEM, a Solana array, a wallet's Base58, a NEAR key or"
        + " credentials, or hex";
  }

  private static Ed25519PrivateKey fromPair(byte[] bytes) {
    if (bytes.length == SEED) {
      throw bad(
          "32 bytes in Base58 are how a public key is written, so anyone could know them; a private"
              + " key has 64. If they are a seed, or are in use as one, write them after "
              + SEED_PREFIX
              + " instead");
    }
    if (bytes.length != 2 * SEED) {
      throw bad("a private key in Base58 has 64 bytes, not " + bytes.length);
    }
    return fromSeedOrPair(bytes);
  }

  private static Ed25519PrivateKey fromOpenSsh(byte[] blob) {
    // Without its mark, the parser would take the bytes for ASN.1 of any depth.
    if (blob.length > MAX_OPENSSH_BYTES
        || !new String(blob, US_ASCII).startsWith("openssh-key-v1")) {
      throw bad("the OpenSSH key is not an Ed25519 key");
    }
    AsymmetricKeyParameter key;
    try {
      key = OpenSSHPrivateKeyUtil.parsePrivateKeyBlob(blob);
    } catch (RuntimeException e) {
      throw bad("the OpenSSH key is damaged, or has a passphrase; ssh-keygen -p takes one off");
    }
    if (key instanceof Ed25519PrivateKeyParameters ed25519) {
      return fromSeed(ed25519.getEncoded());
    }
    throw bad("the OpenSSH key is not an Ed25519 key");
  }

  private static Ed25519PrivateKey fromPem(List<Pem> blocks) {
    if (blocks.size() == 1 && blocks.get(0).label().equals(OPENSSH_LABEL)) {
      return fromOpenSsh(blocks.get(0).content());
    }
    List<Pem> keys = blocks.stream().filter(block -> block.label().equals("PRIVATE KEY")).toList();
    if (keys.size() != 1) {
      throw bad(
          "expected one unencrypted PRIVATE KEY block, but found "
              + blocks.stream().map(Pem::label).limit(5).toList());
    }
    byte[] der = keys.get(0).content();
    try {
      PrivateKeyInfo info = der.length > MAX_DER_BYTES ? null : PrivateKeyInfo.getInstance(der);
      if (info == null
          || !info.getPrivateKeyAlgorithm().getAlgorithm().getId().equals(ED25519_OID)) {
        throw bad("the PEM block is not an Ed25519 key");
      }
      Ed25519PrivateKey key =
          fromSeed(ASN1OctetString.getInstance(info.parsePrivateKey()).getOctets());
      return info.hasPublicKey() ? matching(key, info.getPublicKeyData().getOctets()) : key;
    } catch (Refusal refusal) {
      throw refusal;
    } catch (IOException | RuntimeException e) {
      // The parser signals bad input with many exception types, and may quote it.
      throw bad("the PEM block is not well-formed PKCS#8");
    }
  }

  private static Ed25519PrivateKey fromNumbers(Value array) {
    byte[] pair = array.byteList();
    if (pair.length != 2 * SEED) {
      throw bad("a Solana key file has 64 numbers, not " + pair.length);
    }
    return fromSeedOrPair(pair);
  }

  private static Ed25519PrivateKey fromNearCredentials(Value credentials) {
    if (credentials.get("crypto").isPresent() || credentials.get("Crypto").isPresent()) {
      throw bad("this is an encrypted Ethereum keystore; export the private key from the wallet");
    }
    String field = credentials.get("secret_key").isPresent() ? "secret_key" : "private_key";
    byte[] secret = credentials.get(field).text(KeyFiles::nearBytes);
    // A public key that matches shows that 32 bytes are its seed.
    Ed25519PrivateKey key =
        credentials.get("public_key").isPresent() ? fromSeedOrPair(secret) : fromPair(secret);
    return credentials
        .optional("public_key", stated -> matching(key, stated.text(KeyFiles::nearBytes)))
        .orElse(key);
  }

  private static byte[] nearBytes(String text) {
    if (!text.strip().startsWith(NEAR_PREFIX)) {
      throw bad("a NEAR key starts with " + NEAR_PREFIX);
    }
    return Base58.decode(text.strip().substring(NEAR_PREFIX.length()));
  }

  private static Ed25519PrivateKey fromSeedOrPair(byte[] bytes) {
    if (bytes.length != 2 * SEED) {
      return fromSeed(bytes);
    }
    Ed25519PrivateKey key = fromSeed(Arrays.copyOf(bytes, SEED));
    Arrays.fill(bytes, 0, SEED, (byte) 0);
    return matching(key, Arrays.copyOfRange(bytes, SEED, bytes.length));
  }

  private static Ed25519PrivateKey fromSeed(byte[] bytes) {
    try (SecretBytes seed = SecretBytes.consume(bytes)) {
      return Ed25519PrivateKey.fromSeed(seed);
    }
  }

  private static Ed25519PrivateKey matching(Ed25519PrivateKey key, byte[] statedPublicKey) {
    if (!Arrays.equals(key.publicKey().toBytes(), statedPublicKey)) {
      key.close();
      throw bad("the public half does not match the private half; the file is damaged");
    }
    return key;
  }

  private static Refusal bad(String reason) {
    return new Refusal(ErrorCode.INVALID_KEY, reason);
  }
}
