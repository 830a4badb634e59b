package dev.quorate.core.account.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.crypto.internal.EthereumSignature;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.SolanaTransaction;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Checks proofs of one operation against one consensus. */
public record ProofChecker(
    Consensus consensus,
    Set<Bytes32> waivedPasskeys,
    Operation operation,
    long now,
    ClientData.Parser parser) {
  private static final int USER_PRESENT = 0x01;
  private static final int USER_VERIFIED = 0x04;
  private static final int MIN_AUTHENTICATOR_DATA = 37;

  public List<Actor> verify(List<Proof> proofs) {
    Checks.inRange("the number of proofs", proofs.size(), 1, Consensus.MAX_SIGNERS);
    return proofs.stream().map(this::verify).toList();
  }

  /**
   * The native signers and session keys that signed a transaction holding their digests, and the
   * proofs in it.
   */
  public List<Actor> verify(SolanaTransaction carrier) {
    SolanaForm.Contents contents = new SolanaForm(consensus, operation).read(carrier);
    List<Actor> actors = new ArrayList<>();
    contents.natives().forEach(key -> actors.add(actor(key, consensus.member(key).counter())));
    contents.proofs().forEach(proof -> actors.add(verify(proof)));
    return actors;
  }

  private Actor verify(Proof proof) {
    Member member = consensus.member(proof.signer());
    if (!proof.nonce().equals(member.nextNonce())) {
      throw new Refusal(
              ErrorCode.STALE_NONCE,
              "the proof by %s is for nonce %s, and its next is %s; sign again"
                  .formatted(proof.signer(), proof.nonce(), member.nextNonce()))
          .with(Refusal.CULPRIT, proof.signer());
    }
    Bytes32 digest = operation.digest(consensus.key(), proof.nonce());
    Signer.Type type =
        member.key().equals(proof.signer()) ? member.signer().type() : Signer.Type.NATIVE;
    if (type == Signer.Type.P256_WEBAUTHN && proof.evidence() instanceof Proof.WebAuthn assertion) {
      return actor(proof.signer(), counterOf(member, assertion, digest));
    }
    if (!holds(type, member.signer(), proof, digest)) {
      throw invalid(
          proof.signer(),
          "is not a signature of this operation, of the kind that the signer makes");
    }
    return actor(proof.signer(), member.counter());
  }

  private static boolean holds(Signer.Type type, Signer signer, Proof proof, Bytes32 digest) {
    byte[] signature = proof.evidence().signature().toBytes();
    boolean plain = proof.evidence() instanceof Proof.Plain;
    return switch (type) {
      case NATIVE, ED25519_EXTERNAL ->
          // A session key lives in a program, so it has no use for a wallet's form.
          proof.evidence() instanceof Proof.SolanaMessage text
              ? signer.key().equals(proof.signer())
                  && hasSigned(
                      signer.key(),
                      Proof.SolanaMessage.messageFor(text.form(), signer.key(), digest),
                      signature)
              : plain && hasSigned(proof.signer(), digest.toBytes(), signature);
      case P256_NATIVE ->
          plain
              && Ecdsa.P256.verifies(
                  signer.publicKey().toBytes(), Bytes32.sha256(digest.toBytes()), signature);
      case SECP256K1 ->
          (plain || proof.evidence() instanceof Proof.Eip191)
              && recovers(
                  signer, plain ? digest.toBytes() : Proof.Eip191.messageFor(digest), signature);
      case P256_WEBAUTHN -> false;
    };
  }

  private static boolean hasSigned(Bytes32 key, byte[] message, byte[] signature) {
    return signature.length == Ed25519Signature.LENGTH
        && Ed25519PublicKey.fromBytes(key.toBytes())
            .hasSigned(() -> message, Ed25519Signature.fromBytes(signature));
  }

  private static boolean recovers(Signer signer, byte[] message, byte[] signature) {
    return EthereumSignature.signerOf(message, signature).equals(Optional.of(signer.publicKey()));
  }

  /** Verifies the assertion, and returns its count. */
  private long counterOf(Member member, Proof.WebAuthn assertion, Bytes32 digest) {
    Signer signer = member.signer();
    byte[] clientData = ClientData.expand(assertion.clientData(), signer.rpId(), digest);
    byte[] data = assertion.authenticatorData().toBytes();
    if (data.length < MIN_AUTHENTICATOR_DATA
        || !Bytes32.fromBytes(Arrays.copyOf(data, Bytes32.LENGTH))
            .equals(Bytes32.sha256(signer.rpId().getBytes(US_ASCII)))
        || (data[Bytes32.LENGTH] & USER_PRESENT) == 0) {
      throw invalid(member.key(), "is for another rp id, or was made without the user present");
    }
    ClientData parsed = parser.parse(clientData);
    if (!parsed.isAssertionOf(digest, signer.rpId())) {
      throw invalid(
          member.key(), "is not an assertion of this operation from an origin of " + signer.rpId());
    }
    Bytes32 signed = new ByteWriter().bytes(data).bytes(Bytes32.sha256(clientData)).sha256();
    if (!Ecdsa.P256.verifies(
        signer.publicKey().toBytes(), signed, assertion.signature().toBytes())) {
      throw invalid(member.key(), "has a signature that does not verify");
    }
    if (!waivedPasskeys.contains(member.key()) || endsWaivers()) {
      if ((data[Bytes32.LENGTH] & USER_VERIFIED) == 0) {
        throw invalid(member.key(), "was made without verifying the user by a PIN or a biometric");
      }
      if (parsed.framed()) {
        throw invalid(member.key(), "was made in another site's frame");
      }
    }
    long counter = Integer.toUnsignedLong(ByteBuffer.wrap(data).getInt(Bytes32.LENGTH + 1));
    // A synced passkey always says 0, and must go on working.
    if (counter <= member.counter() && member.counter() != 0) {
      throw invalid(
          member.key(),
          "has count "
              + counter
              + " after "
              + member.counter()
              + ", so the passkey may have been copied");
    }
    return counter;
  }

  private Actor actor(Bytes32 key, long counter) {
    Member member = consensus.member(key);
    boolean bySessionKey = !member.key().equals(key);
    if (bySessionKey && requireNonNull(member.session()).expiresAt() <= now) {
      throw new Refusal(ErrorCode.SESSION_KEY_EXPIRED, "session key " + key + " has expired")
          .with(Refusal.CULPRIT, key);
    }
    if (bySessionKey && waivedPasskeys.contains(member.key()) && endsWaivers()) {
      throw invalid(
          key, "is a session key's, and the passkey itself must show that it verifies its user");
    }
    return new Actor(
        new Member(member.signer(), member.nextNonce(), counter, member.session()), bySessionKey);
  }

  /**
   * Whoever proposes, approves or runs the end of waivers must do so without one. So a quorum is
   * known to be able to sign afterwards.
   */
  private boolean endsWaivers() {
    return Intent.of(operation).map(Intent::payload).orElse(null)
            instanceof Payload.Settings settings
        && settings.actions().contains(new SettingsAction.RequireUserVerification());
  }

  private static Refusal invalid(Bytes32 signer, String why) {
    return new Refusal(ErrorCode.INVALID_SIGNATURE, "the proof by " + signer + " " + why)
        .with(Refusal.CULPRIT, signer);
  }
}
