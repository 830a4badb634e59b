package dev.quorate.core.frost;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.internal.Hex;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A point of the prime-order group other than the identity: a key, a verifying share or a
 * commitment.
 */
public final class GroupElement {
  final Point point;

  GroupElement(Point point) {
    if (point.equals(Point.IDENTITY)) {
      throw new Refusal(ErrorCode.INVALID_KEY, "the contributions cancel out to the identity");
    }
    this.point = point;
  }

  /**
   * Refuses a non-canonical encoding, the identity, and every point outside the prime-order group.
   */
  public static GroupElement fromBytes(byte[] bytes) {
    return new GroupElement(Point.decode(bytes));
  }

  /** The group key behind these verifying shares. They must number at least the threshold. */
  public static GroupElement interpolate(Map<ParticipantId, GroupElement> verifyingShares) {
    Point sum = Point.IDENTITY;
    for (Map.Entry<ParticipantId, GroupElement> share : verifyingShares.entrySet()) {
      sum =
          sum.plus(
              share
                  .getValue()
                  .point
                  .times(Lagrange.atZero(share.getKey(), verifyingShares.keySet())));
    }
    return new GroupElement(sum);
  }

  public byte[] toBytes() {
    return point.toBytes();
  }

  public Ed25519PublicKey toPublicKey() {
    return Ed25519PublicKey.fromBytes(toBytes());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GroupElement that && point.equals(that.point);
  }

  @Override
  public int hashCode() {
    return point.hashCode();
  }

  @Override
  public String toString() {
    return Hex.encode(toBytes());
  }
}
