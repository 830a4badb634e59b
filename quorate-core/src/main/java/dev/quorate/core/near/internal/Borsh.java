package dev.quorate.core.near.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.near.NearAction;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Borsh form of actions. Each begins with its number in nearcore's enum. */
public final class Borsh {
  private static final int U128_BYTES = 16;

  private Borsh() {}

  /** Half of a surrogate pair has no UTF-8, and languages differ on what to put in its place. */
  public static ByteWriter text(ByteWriter out, String text) {
    if (!UTF_8.newEncoder().canEncode(text)) {
      throw Refusal.invalid("text holds half of a surrogate pair");
    }
    return out.fields(text);
  }

  public static ByteWriter actions(ByteWriter out, List<NearAction> actions) {
    out.u32(actions.size());
    actions.forEach(action -> action(out, action));
    return out;
  }

  public static byte[] withSignature(byte[] signed, Ed25519Signature signature) {
    return new ByteWriter().bytes(signed).u8(Curve.ED25519.tag).bytes(signature).toBytes();
  }

  private static void action(ByteWriter out, NearAction action) {
    if (action instanceof NearAction.CreateAccount) {
      out.u8(0);
    } else if (action instanceof NearAction.DeployContract deploy) {
      out.u8(1).sized(deploy.code().toBytes());
    } else if (action instanceof NearAction.FunctionCall call) {
      u128(
          text(out.u8(2), call.methodName()).sized(call.args().toBytes()).u64(call.gas()),
          call.deposit());
    } else if (action instanceof NearAction.Transfer transfer) {
      u128(out.u8(3), transfer.deposit());
    } else if (action instanceof NearAction.Stake stake) {
      u128(out.u8(4), stake.stake()).bytes(stake.publicKey().toBorsh());
    } else if (action instanceof NearAction.AddKey add) {
      permission(out.u8(5).bytes(add.publicKey().toBorsh()).u64(add.nonce()), add.onlyCalls());
    } else if (action instanceof NearAction.DeleteKey delete) {
      out.u8(6).bytes(delete.publicKey().toBorsh());
    } else if (action instanceof NearAction.DeleteAccount delete) {
      out.u8(7).fields(delete.beneficiary().value());
    } else if (action instanceof NearAction.SignedDelegate signed) {
      out.u8(8)
          .bytes(signed.delegate().toBorsh())
          .bytes(Curve.toBorsh(signed.signature(), curve -> curve.signatureLength));
    } else if (action instanceof NearAction.DeployGlobalContract deploy) {
      out.u8(9).sized(deploy.code().toBytes()).u8(deploy.byAccountId() ? 1 : 0);
    } else if (action instanceof NearAction.UseGlobalContractByHash use) {
      out.u8(10).u8(0).bytes(use.codeHash());
    } else {
      out.u8(10).u8(1).fields(((NearAction.UseGlobalContractOf) action).account().value());
    }
  }

  private static void permission(ByteWriter out, NearAction.@Nullable CallPermission calls) {
    if (calls == null) {
      out.u8(1);
      return;
    }
    out.u8(0).u8(calls.allowance() == null ? 0 : 1);
    if (calls.allowance() != null) {
      u128(out, calls.allowance());
    }
    out.fields(calls.receiver().value()).u32(calls.methodNames().size());
    calls.methodNames().forEach(name -> text(out, name));
  }

  private static ByteWriter u128(ByteWriter out, BigInteger value) {
    if (value.signum() < 0 || value.bitLength() > U128_BYTES * Byte.SIZE) {
      throw Refusal.invalid("an amount is from 0 to 2^128 - 1");
    }
    return out.u64(U64.fromBits(value.longValue()))
        .u64(U64.fromBits(value.shiftRight(Long.SIZE).longValue()));
  }
}
