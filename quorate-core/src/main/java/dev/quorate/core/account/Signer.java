package dev.quorate.core.account;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.FixedBytes;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.crypto.internal.EthereumAddress;
import dev.quorate.core.internal.ByteWriter;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A key with its permissions. It is checked to be on its curve; its address and hashes are derived.
 *
 * @param publicKey 32 bytes for Ed25519, 33 compressed for P-256, and 64 for secp256k1
 * @param rpId for a passkey, and otherwise empty
 */
public record Signer(Type type, Blob publicKey, Set<Permission> permissions, String rpId) {
  /** Every type but NATIVE is external. */
  public enum Type {
    NATIVE(0),
    P256_WEBAUTHN(1),
    SECP256K1(2),
    ED25519_EXTERNAL(3),
    P256_NATIVE(4);

    private final int tag;

    Type(int tag) {
      this.tag = tag;
    }

    public static Type fromTag(int tag) {
      return Stream.of(values())
          .filter(type -> type.tag == tag)
          .findFirst()
          .orElseThrow(() -> Refusal.invalid("signer type " + tag + " is unknown"));
    }

    public int tag() {
      return tag;
    }

    public boolean isP256() {
      return this == P256_WEBAUTHN || this == P256_NATIVE;
    }
  }

  public Signer {
    permissions = Set.copyOf(permissions);
    if (type == Type.P256_WEBAUTHN ? !rpId.matches("[!-~&&[^\"\\\\]]{1,253}") : !rpId.isEmpty()) {
      throw Refusal.invalid(
          "a passkey, and nothing else, has an rp id: printable ASCII without \" or \\");
    }
    int length = type.isP256() ? 33 : type == Type.SECP256K1 ? 64 : 32;
    if (publicKey.length() != length) {
      throw new Refusal(
          ErrorCode.INVALID_KEY,
          "a " + type + " key has " + length + " bytes, not " + publicKey.length());
    }
    if (type.isP256()) {
      Ecdsa.P256.encode(publicKey.toBytes(), true);
    } else if (type == Type.SECP256K1) {
      Ecdsa.SECP256K1.encode(new ByteWriter().u8(4).bytes(publicKey).toBytes(), false);
    } else {
      Ed25519PublicKey.fromBytes(publicKey.toBytes()).requireEnrollable();
    }
  }

  public static Signer of(Type type, FixedBytes publicKey, Set<Permission> permissions) {
    return new Signer(type, Blob.fromBytes(publicKey.toBytes()), permissions, "");
  }

  /** The canonical key, by which proofs and votes name it: the first 32 bytes of its public key. */
  public Bytes32 key() {
    return Bytes32.fromBytes(Arrays.copyOf(publicKey.toBytes(), Bytes32.LENGTH));
  }

  public boolean may(Permission permission) {
    return permissions.contains(permission);
  }

  /** For a secp256k1 signer. */
  public Blob ethereumAddress() {
    return EthereumAddress.of(publicKey);
  }
}
