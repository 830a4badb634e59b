package dev.quorate.core.near;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Message;

/** Something that a NEAR key signs. Each kind begins differently, so none can pass for another. */
public sealed interface NearSignable extends Message
    permits NearTransaction, NearDelegate, NearMessage {
  Bytes32 digest();

  @Override
  default byte[] signedBytes() {
    return digest().toBytes();
  }
}
