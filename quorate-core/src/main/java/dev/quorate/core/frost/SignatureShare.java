package dev.quorate.core.frost;

import dev.quorate.core.crypto.internal.Scalar;
import java.util.Collection;

/** What a signer sends in round two. */
public final class SignatureShare {
  final Scalar value;

  SignatureShare(Scalar value) {
    this.value = value;
  }

  /** Refuses a non-canonical encoding. */
  public static SignatureShare fromBytes(byte[] bytes) {
    return new SignatureShare(Scalar.decode(bytes));
  }

  public static SignatureShare sum(Collection<SignatureShare> parts) {
    return new SignatureShare(
        parts.stream().map(part -> part.value).reduce(Scalar.ZERO, Scalar::plus));
  }

  public byte[] toBytes() {
    return value.toBytes();
  }
}
