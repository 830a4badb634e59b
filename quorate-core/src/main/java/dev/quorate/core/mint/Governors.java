package dev.quorate.core.mint;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.mint.internal.MintDigests;
import dev.quorate.core.quorum.Quorum;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Each token's governors: the message that the minting trust root signs. */
public record Governors(Map<U64, Quorum> byToken) implements Message {
  public Governors {
    byToken = Collections.unmodifiableMap(new TreeMap<>(byToken));
  }

  public Optional<Quorum> of(U64 tokenId) {
    return Optional.ofNullable(byToken.get(tokenId));
  }

  @Override
  public byte[] signedBytes() {
    return MintDigests.of(this).toBytes();
  }
}
