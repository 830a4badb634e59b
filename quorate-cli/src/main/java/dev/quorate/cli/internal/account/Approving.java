package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ChainContext;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.Prover;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands for a single operation share: show it, sign it, and send it or save it. */
final class Approving {
  @Mixin private Keyholder keyholder;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Save the request for others to sign, rather than sending it.")
  private @Nullable Path outFile;

  @Option(
      names = "--blockhash",
      paramLabel = "BASE58",
      description = "To execute: a recent block hash of the chain.")
  private @Nullable String blockHash;

  @Option(
      names = "--near-nonce",
      paramLabel = "N",
      description = "To execute on NEAR: the vault's next access key nonce.")
  private @Nullable U64 nearNonce;

  /** Of the account that was last signed for. */
  private @Nullable Labels labels;

  Keyholder keyholder() {
    return keyholder;
  }

  AccountClient client() {
    return keyholder.client();
  }

  /** The one key that was given, for an operation that names its signer. */
  Bytes32 onlyKey(String account) {
    if (keyholder.keyCount() != 1) {
      throw new WrongUsage("give exactly one --key");
    }
    return keyholder.provers(client().account(account)).get(0).key();
  }

  boolean saves() {
    return outFile != null;
  }

  void approve(AccountRequest request) {
    Output out = keyholder.out();
    AccountRequest signed = sign(request);
    if (outFile == null) {
      AccountClient.Result result = send(signed);
      AccountReport.print(
          result, result.execution().flatMap(unused -> reportOn(signed, result)), out);
      return;
    }
    DurableFiles.replace(outFile, signed.toJson());
    out.result(
        Json.object().put("file", outFile.toString()).put("proofs", signed.proofs().size()),
        "Wrote " + outFile + ", proofs: " + signed.proofs().size());
  }

  AccountRequest sign(AccountRequest request) {
    boolean hasKeys = keyholder.keyCount() > 0;
    if (!hasKeys && outFile == null && request.proofs().isEmpty() && request.carrier() == null) {
      throw new WrongUsage("give a --key to sign with, or --out to save the request unsigned");
    }
    if (hasKeys && request.carrier() != null) {
      throw new WrongUsage(
          "this request's proofs are in a signed Solana transaction, so --key cannot add to them");
    }
    AccountRequest signed = withChainContext(request);
    AccountState state = client().state(request.account());
    List<Prover> provers = keyholder.provers(state.account());
    keyholder.show(state, request);
    if (hasKeys) {
      keyholder.requireSeated(state, request.policyId());
      keyholder.confirm();
    }
    for (Prover prover : provers) {
      signed = signed.signedBy(prover, state.account());
    }
    labels = new Labels(state);
    return signed;
  }

  /** It has run, so a failure to say more must not look like a reason to run it again. */
  private Optional<ExecutionReport> reportOn(AccountRequest request, AccountClient.Result result) {
    try {
      return client()
          .executionReport(
              request.account(), request.policyId(), result.transaction().orElseThrow().index());
    } catch (Refusal unanswered) {
      keyholder.out().note("For more, run account execution: " + unanswered.getMessage());
      return Optional.empty();
    }
  }

  private AccountRequest withChainContext(AccountRequest request) {
    if (blockHash == null) {
      if (nearNonce != null) {
        throw new WrongUsage("--near-nonce needs --blockhash too");
      }
      return request;
    }
    Bytes32 hash;
    try {
      hash = Bytes32.fromBytes(Base58.decode(blockHash.strip()));
    } catch (Refusal unreadable) {
      throw new WrongUsage("--blockhash must be 32 bytes in Base58, as the chain's RPC gives it");
    }
    return request.with(new ChainContext(hash, nearNonce));
  }

  /** Only the server knows whether it can get a block hash itself, and it speaks of JSON fields. */
  AccountClient.Result send(AccountRequest request) {
    try {
      return client().send(request);
    } catch (Refusal refusal) {
      if (refusal.code() == ErrorCode.INVALID_INPUT
          && refusal.getMessage().contains("needs a context")) {
        throw new Refusal(
            refusal.code(),
            refusal.getMessage() + "; give --blockhash, and for NEAR --near-nonce",
            refusal);
      }
      throw labels == null ? refusal : labels.inPlaceOfKeys(refusal);
    }
  }
}
