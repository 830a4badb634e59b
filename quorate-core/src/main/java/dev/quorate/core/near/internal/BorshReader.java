package dev.quorate.core.near.internal;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearDelegate;
import dev.quorate.core.near.NearPublicKey;
import java.math.BigInteger;
import java.util.List;

/**
 * Reads what {@link Borsh} writes. A caller that needs the one canonical form writes the result
 * again and compares.
 */
public final class BorshReader {
  private BorshReader() {}

  public static List<NearAction> actions(ByteReader in) {
    return actions(in, false);
  }

  private static List<NearAction> actions(ByteReader in, boolean inDelegate) {
    return in.list(in.u32(), () -> action(in, inDelegate));
  }

  private static NearAction action(ByteReader in, boolean inDelegate) {
    return switch (in.u8()) {
      case 0 -> new NearAction.CreateAccount();
      case 1 -> new NearAction.DeployContract(Blob.fromBytes(in.sized()));
      case 2 ->
          new NearAction.FunctionCall(in.text(), Blob.fromBytes(in.sized()), in.u64(), u128(in));
      case 3 -> new NearAction.Transfer(u128(in));
      case 4 -> new NearAction.Stake(u128(in), key(in));
      case 5 -> new NearAction.AddKey(key(in), in.u64(), in.u8() == 1 ? null : calls(in));
      case 6 -> new NearAction.DeleteKey(key(in));
      case 7 -> new NearAction.DeleteAccount(account(in));
      case 8 -> delegate(in, inDelegate);
      case 9 -> new NearAction.DeployGlobalContract(Blob.fromBytes(in.sized()), in.u8() == 1);
      case 10 ->
          in.u8() == 0
              ? new NearAction.UseGlobalContractByHash(in.bytes32())
              : new NearAction.UseGlobalContractOf(account(in));
      default -> throw in.malformed("the NEAR action is unknown");
    };
  }

  private static NearAction delegate(ByteReader in, boolean inDelegate) {
    if (inDelegate) {
      throw in.malformed("a delegate cannot hold another delegate");
    }
    NearDelegate delegate =
        new NearDelegate(account(in), account(in), actions(in, true), in.u64(), in.u64(), key(in));
    return new NearAction.SignedDelegate(
        delegate, Curve.fromBorsh(in, curve -> curve.signatureLength));
  }

  private static NearAction.CallPermission calls(ByteReader in) {
    return new NearAction.CallPermission(
        in.u8() == 0 ? null : u128(in), account(in), in.list(in.u32(), in::text));
  }

  private static NearPublicKey key(ByteReader in) {
    return new NearPublicKey(Curve.fromBorsh(in, curve -> curve.keyLength));
  }

  private static AccountId account(ByteReader in) {
    return new AccountId(in.text());
  }

  private static BigInteger u128(ByteReader in) {
    BigInteger low = new BigInteger(in.u64().toString());
    return new BigInteger(in.u64().toString()).shiftLeft(Long.SIZE).add(low);
  }
}
