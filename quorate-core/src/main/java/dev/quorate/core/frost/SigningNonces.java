package dev.quorate.core.frost;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Scalar;
import java.security.SecureRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What a signer keeps from round one (RFC 9591 section 5.1). Using nonces twice would give the
 * share away, so they can be taken once, and there is no way to copy or store them.
 */
public final class SigningNonces implements AutoCloseable {
  private final NonceCommitments commitments;
  private final AtomicReference<@Nullable Pair> secrets;

  private record Pair(SecretScalar hiding, SecretScalar binding) {}

  private SigningNonces(SecretScalar hiding, SecretScalar binding) {
    this.commitments = new NonceCommitments(hiding.publicElement(), binding.publicElement());
    this.secrets = new AtomicReference<>(new Pair(hiding, binding));
  }

  public static SigningNonces generate(SecretScalar share, SecureRandom random) {
    Scalar secret = share.value();
    return new SigningNonces(
        new SecretScalar(Suite.nonce(secret, random)),
        new SecretScalar(Suite.nonce(secret, random)));
  }

  public NonceCommitments commitments() {
    return commitments;
  }

  /** Returns hiding + factor * binding, and wipes both. */
  Scalar take(Scalar bindingFactor) {
    Pair pair = secrets.getAndSet(null);
    if (pair == null) {
      throw new Refusal(
          ErrorCode.INVALID_STATE, "these nonces are spent; start again from round one");
    }
    try (SecretScalar hiding = pair.hiding();
        SecretScalar binding = pair.binding()) {
      return hiding.value().plus(binding.value().times(bindingFactor));
    }
  }

  /** Gives them up, if they have not been used. */
  @Override
  public void close() {
    Pair pair = secrets.getAndSet(null);
    if (pair != null) {
      pair.hiding().close();
      pair.binding().close();
    }
  }

  @Override
  public String toString() {
    return "SigningNonces[redacted]";
  }
}
