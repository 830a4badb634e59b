package dev.quorate.client.account;

import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.internal.ByteWriter;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;

/** Something that signs digests for one key: a key in memory, a passkey or a wallet. */
public interface Prover {
  /** A signer's canonical key, or a session key. */
  Bytes32 key();

  Proof.Evidence prove(Bytes32 digest);

  static Prover of(Bytes32 key, Function<Bytes32, Proof.Evidence> prove) {
    return new Prover() {
      @Override
      public Bytes32 key() {
        return key;
      }

      @Override
      public Proof.Evidence prove(Bytes32 digest) {
        return prove.apply(digest);
      }
    };
  }

  /** For a native signer, an external Ed25519 signer or a session key. */
  static Prover ed25519(Ed25519PrivateKey key) {
    return of(
        Bytes32.fromBytes(key.publicKey().toBytes()),
        digest -> new Proof.Plain(Blob.fromBytes(key.sign(digest::toBytes).toBytes())));
  }

  /** From a private key of 32 big-endian bytes. */
  static Prover p256(SecretBytes secret) {
    return of(
        signerOf(Signer.Type.P256_NATIVE, secret, Set.of()).key(),
        digest ->
            new Proof.Plain(
                Blob.fromBytes(Ecdsa.P256.sign(secret, Bytes32.sha256(digest.toBytes())))));
  }

  /** From a private key of 32 big-endian bytes. */
  static Prover secp256k1(SecretBytes secret) {
    byte[] own = Ecdsa.SECP256K1.publicKey(secret, false);
    return of(
        signerOf(Signer.Type.SECP256K1, secret, Set.of()).key(),
        digest -> {
          Bytes32 hash = Ecdsa.keccak256(digest.toBytes());
          byte[] raw = Ecdsa.SECP256K1.sign(secret, hash);
          boolean even =
              Ecdsa.SECP256K1
                  .recover(hash, raw, 0)
                  .filter(key -> Arrays.equals(key, own))
                  .isPresent();
          return new Proof.Plain(
              Blob.fromBytes(new ByteWriter().bytes(raw).u8(even ? 0 : 1).toBytes()));
        });
  }

  /** The P256_NATIVE or SECP256K1 signer that has this private key. */
  static Signer signerOf(Signer.Type type, SecretBytes secret, Set<Permission> permissions) {
    byte[] key =
        type.isP256()
            ? Ecdsa.P256.publicKey(secret, true)
            : Arrays.copyOfRange(Ecdsa.SECP256K1.publicKey(secret, false), 1, 65);
    return Signer.of(type, Blob.fromBytes(key), permissions);
  }
}
