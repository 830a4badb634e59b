package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.Phrases.quoted;
import static dev.quorate.core.account.internal.Phrases.textOrHex;

import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearDelegate;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;

/** NEAR's actions, for people. */
final class NearWords {
  private NearWords() {}

  static List<String> of(Payload.Near near) {
    return Stream.concat(
            Stream.of("on NEAR, as " + near.signer() + ", to " + near.receiver() + ":"),
            near.actions().stream().map(NearWords::of))
        .toList();
  }

  private static String of(NearAction action) {
    if (action instanceof NearAction.Transfer transfer) {
      return "send " + near(transfer.deposit());
    } else if (action instanceof NearAction.FunctionCall call) {
      return "call %s with %s, attaching %s and %s gas"
          .formatted(
              quoted(call.methodName()), textOrHex(call.args()), near(call.deposit()), call.gas());
    } else if (action instanceof NearAction.AddKey add) {
      NearAction.CallPermission only = add.onlyCalls();
      return only == null
          ? "give FULL ACCESS to key " + add.publicKey()
          : "let key %s call %s of %s, paying %s in fees"
              .formatted(
                  add.publicKey(),
                  only.methodNames().isEmpty()
                      ? "any method"
                      : "the methods " + only.methodNames().stream().map(Phrases::quoted).toList(),
                  only.receiver(),
                  only.allowance() == null ? "ANY AMOUNT" : "up to " + near(only.allowance()));
    } else if (action instanceof NearAction.DeleteKey delete) {
      return "delete key " + delete.publicKey();
    } else if (action instanceof NearAction.DeleteAccount delete) {
      return "DELETE THE ACCOUNT, and send all that it holds to " + delete.beneficiary();
    } else if (action instanceof NearAction.DeployContract deploy) {
      return "deploy the contract whose SHA-256 is " + Bytes32.sha256(deploy.code().toBytes());
    }
    return ofRare(action);
  }

  private static String ofRare(NearAction action) {
    if (action instanceof NearAction.SignedDelegate signed) {
      NearDelegate delegate = signed.delegate();
      return "pay the gas for %s to do this to %s: %s, with nonce %s, until block %s, signed by %s"
          .formatted(
              delegate.sender(),
              delegate.receiver(),
              delegate.actions().stream().map(NearWords::of).toList(),
              delegate.nonce(),
              delegate.maxBlockHeight(),
              delegate.publicKey());
    } else if (action instanceof NearAction.Stake stake) {
      return "stake " + near(stake.stake()) + " with the validator key " + stake.publicKey();
    } else if (action instanceof NearAction.DeployGlobalContract deploy) {
      return "publish the contract whose SHA-256 is "
          + Bytes32.sha256(deploy.code().toBytes())
          + (deploy.byAccountId() ? ", under this account" : ", under its hash");
    } else if (action instanceof NearAction.UseGlobalContractByHash use) {
      return "use the published contract whose SHA-256 is " + use.codeHash();
    } else if (action instanceof NearAction.UseGlobalContractOf use) {
      return "use whatever contract " + use.account() + " publishes";
    }
    return "create the account";
  }

  private static String near(BigInteger yocto) {
    return Phrases.decimal(yocto, 24) + " NEAR";
  }
}
