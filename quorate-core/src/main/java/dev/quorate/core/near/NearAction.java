package dev.quorate.core.near;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One action of a transaction or a delegate. Amounts are u128, in yoctoNEAR. */
public sealed interface NearAction {
  /** Creates the receiver. */
  record CreateAccount() implements NearAction {}

  /** Sets the receiver's contract. */
  record DeployContract(Blob code) implements NearAction {}

  /** Calls the receiver's contract. */
  record FunctionCall(String methodName, Blob args, U64 gas, BigInteger deposit)
      implements NearAction {}

  /** Pays the receiver. */
  record Transfer(BigInteger deposit) implements NearAction {}

  /** Stakes under a validator key. */
  record Stake(BigInteger stake, NearPublicKey publicKey) implements NearAction {}

  /** Adds an access key, which has full access unless it is limited to calls. */
  record AddKey(NearPublicKey publicKey, U64 nonce, @Nullable CallPermission onlyCalls)
      implements NearAction {
    public static AddKey withFullAccess(NearPublicKey publicKey) {
      return new AddKey(publicKey, U64.ZERO, null);
    }
  }

  /** What a limited access key may call. With no allowance, its fees are unlimited. */
  record CallPermission(
      @Nullable BigInteger allowance, AccountId receiver, List<String> methodNames) {
    public CallPermission {
      methodNames = List.copyOf(methodNames);
    }
  }

  /** Removes an access key. */
  record DeleteKey(NearPublicKey publicKey) implements NearAction {}

  /** Deletes the receiver, and pays out what it holds. */
  record DeleteAccount(AccountId beneficiary) implements NearAction {}

  /** Relays someone's delegate. The signature is written as a key is, with its curve first. */
  record SignedDelegate(NearDelegate delegate, String signature) implements NearAction {}

  /** Publishes a contract under its hash, or under the account so that it can be upgraded. */
  record DeployGlobalContract(Blob code, boolean byAccountId) implements NearAction {}

  /** Uses the global contract that has this hash. */
  record UseGlobalContractByHash(Bytes32 codeHash) implements NearAction {}

  /** Uses the global contract that this account publishes. */
  record UseGlobalContractOf(AccountId account) implements NearAction {}
}
