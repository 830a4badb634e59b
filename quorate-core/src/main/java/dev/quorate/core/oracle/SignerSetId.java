package dev.quorate.core.oracle;

import dev.quorate.core.internal.Checks;

/** A signer set's number in the registry: a u32 from 1. */
public record SignerSetId(long value) {
  public SignerSetId {
    Checks.inRange("a signer set id", value, 1, Checks.MAX_U32);
  }

  @Override
  public String toString() {
    return Long.toString(value);
  }
}
