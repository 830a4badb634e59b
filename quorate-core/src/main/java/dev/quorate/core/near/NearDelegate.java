package dev.quorate.core.near;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.near.internal.Borsh;
import java.util.List;

/** Actions that someone else pays to run, signed as NEP-461 says. */
public record NearDelegate(
    AccountId sender,
    AccountId receiver,
    List<NearAction> actions,
    U64 nonce,
    U64 maxBlockHeight,
    NearPublicKey publicKey)
    implements NearSignable {

  private static final long PREFIX = (1L << 30) + 366;

  public NearDelegate {
    actions = List.copyOf(actions);
    if (actions.stream().anyMatch(NearAction.SignedDelegate.class::isInstance)) {
      throw Refusal.invalid("a delegate cannot hold another delegate");
    }
  }

  public byte[] toBorsh() {
    return Borsh.actions(new ByteWriter().fields(sender.value(), receiver.value()), actions)
        .u64(nonce)
        .u64(maxBlockHeight)
        .bytes(publicKey.toBorsh())
        .toBytes();
  }

  /** The SignedDelegateAction, ready for whoever relays it. */
  public byte[] toBorsh(Ed25519Signature signature) {
    return Borsh.withSignature(toBorsh(), signature);
  }

  @Override
  public Bytes32 digest() {
    return new ByteWriter().u32(PREFIX).bytes(toBorsh()).sha256();
  }
}
