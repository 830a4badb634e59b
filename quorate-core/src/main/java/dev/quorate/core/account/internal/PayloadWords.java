package dev.quorate.core.account.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.U64;
import dev.quorate.core.account.FeeBudget;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearDelegate;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Payloads for people. Nothing is left out or shortened, and what is not understood is said to be
 * so.
 */
public final class PayloadWords {
  private PayloadWords() {}

  public static List<String> of(Payload payload) {
    Stream<String> lines;
    if (payload instanceof Payload.OnSolana solana) {
      lines =
          Stream.concat(
              SolanaWords.of(solana.instructions()),
              solana.tables().stream()
                  .map(
                      table ->
                          "WARNING: only the node vouches that lookup table %s holds %s"
                              .formatted(table.address(), table.entries().values())));
    } else if (payload instanceof Payload.Batch batch) {
      lines =
          batch.parts().stream()
              .flatMap(
                  part ->
                      Stream.concat(
                          Stream.of("in a transaction of its own:"),
                          SolanaWords.of(part.instructions())));
    } else if (payload instanceof Payload.Near near) {
      lines =
          Stream.concat(
              Stream.of("on NEAR, as " + near.signer() + ", to " + near.receiver() + ":"),
              near.actions().stream().map(PayloadWords::of));
    } else if (payload instanceof Payload.Statement statement) {
      lines = Stream.of("sign the message " + textOrHex(statement.content()));
    } else {
      lines = ((Payload.Settings) payload).actions().stream().map(PayloadWords::of);
    }
    return lines.map(line -> Printable.of(line, Integer.MAX_VALUE)).toList();
  }

  public static String of(Signer signer) {
    String key =
        signer.type() == Signer.Type.SECP256K1
            ? "0x" + signer.ethereumAddress()
            : signer.publicKey().toHex();
    return signer.type()
        + " "
        + key
        + (signer.rpId().isEmpty() ? "" : " at " + signer.rpId())
        + " "
        + new TreeSet<>(signer.permissions());
  }

  public static String of(PolicyTerms terms) {
    String rule =
        terms.rule() instanceof PolicyTerms.SpendingLimit limit
            ? "spend up to %s %s every %d s, to %s"
                .formatted(
                    limit.amount(),
                    limit.mint() == null ? "lamports" : "base units of token " + limit.mint(),
                    limit.periodSeconds(),
                    limit.destinations().isEmpty() ? "anyone" : limit.destinations())
            : "run any instruction of the programs "
                + ((PolicyTerms.AllowedPrograms) terms.rule()).programs();
    return "%d of %s may %s, with a time lock of %d s, from %s until %s"
        .formatted(
            terms.threshold(),
            terms.signers().stream().map(PayloadWords::of).toList(),
            rule,
            terms.timeLockSeconds(),
            terms.startsAt() == 0 ? "now" : Instant.ofEpochSecond(terms.startsAt()),
            terms.expiresAt() == 0 ? "it is removed" : Instant.ofEpochSecond(terms.expiresAt()));
  }

  public static String of(FeeBudget budget) {
    return feesUpTo(budget.lamports(), budget.periodSeconds());
  }

  private static String feesUpTo(U64 lamports, long periodSeconds) {
    return "spend up to %s on fees and rent every %d s"
        .formatted(Cost.inSol(lamports), periodSeconds);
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
                      : "the methods "
                          + only.methodNames().stream().map(PayloadWords::quoted).toList(),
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
      return "pay the gas for %s to do this to %s: %s"
          .formatted(
              delegate.sender(),
              delegate.receiver(),
              delegate.actions().stream().map(PayloadWords::of).toList());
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

  private static String of(SettingsAction action) {
    if (action instanceof SettingsAction.AddSigner add) {
      return "add the signer " + of(add.signer());
    } else if (action instanceof SettingsAction.RemoveSigner remove) {
      return "remove the signer " + remove.key();
    } else if (action instanceof SettingsAction.SetThreshold set) {
      return "set the threshold to " + set.threshold();
    } else if (action instanceof SettingsAction.SetTimeLock set) {
      return "set the time lock to " + set.seconds() + " s";
    } else if (action instanceof SettingsAction.CreatePolicy create) {
      return "create a policy: " + of(create.terms());
    } else if (action instanceof SettingsAction.UpdatePolicy update) {
      return "change policy " + update.id() + " to: " + of(update.terms());
    } else if (action instanceof SettingsAction.RemovePolicy remove) {
      return "remove policy " + remove.id();
    } else if (action instanceof SettingsAction.SetPriorityFeeCap set) {
      return "cap each transaction's priority fee at " + Cost.inSol(set.lamports());
    } else if (action instanceof SettingsAction.SetFeeBudget set) {
      return "let policy " + set.id() + " " + feesUpTo(set.lamports(), set.periodSeconds());
    } else if (action instanceof SettingsAction.SetName set) {
      return "name the %s %s %s"
          .formatted(
              set.entry().kind(), new SolanaAddress(set.entry().key()), quoted(set.entry().name()));
    } else if (action instanceof SettingsAction.RemoveName remove) {
      return "remove the name of the %s %s"
          .formatted(remove.kind(), new SolanaAddress(remove.key()));
    } else if (action instanceof SettingsAction.RequireUserVerification) {
      return "require every passkey, also in policies, to verify its user and not to sign in"
          + " another site's frame";
    } else if (action instanceof SettingsAction.RemoveEverywhere remove) {
      return "remove the signer "
          + remove.key()
          + " from the account and from every policy, and remove any policy that cannot act without"
          + " it";
    }
    return "migrate to version 2, which allows external signers";
  }

  private static String near(BigInteger yocto) {
    return new BigDecimal(yocto, 24).stripTrailingZeros().toPlainString() + " NEAR";
  }

  static String textOrHex(Blob bytes) {
    String text = new String(bytes.toBytes(), UTF_8);
    return Arrays.equals(text.getBytes(UTF_8), bytes.toBytes()) ? quoted(text) : "0x" + bytes;
  }

  /** So that a proposer's text cannot pose as the words around it. */
  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
