package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Execution;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.PayloadFile;
import dev.quorate.client.account.internal.ReportJson;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountChecks;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code quorate account}. */
@Command(
    name = "account",
    description = "Create smart accounts, and propose, approve and execute their transactions.")
public final class AccountCommands {
  private static final String PAYLOAD_HELP =
      "A JSON file with one of solana, near, message or settings; see docs/reference/accounts.md.";

  /** An account, or one of its policies. */
  static final class Target {
    @Parameters(index = "0", paramLabel = "ACCOUNT")
    private String name;

    @Option(
        names = "--policy",
        paramLabel = "ID",
        description = "Act under this policy, rather than the account's settings.")
    private long policyId;

    AccountRequest request(Operation operation) {
      return AccountRequest.of(name, policyId, operation);
    }

    <T extends Operation> AccountRequest next(
        Path file, AccountClient client, BiFunction<U64, Payload, T> operation) {
      Account account = client.account(name);
      Payload payload =
          InputFiles.parse(
              file, bytes -> PayloadFile.read(Value.parse(bytes), account.vaultAddress()));
      return request(operation.apply(account.consensus(policyId).nextIndex(), payload));
    }

    <T extends Operation> AccountRequest stored(
        U64 index, AccountClient client, BiFunction<U64, Payload, T> operation) {
      return request(operation.apply(index, client.transaction(name, policyId, index).payload()));
    }
  }

  @Command(description = "Print the signer that a private key file stands for, as JSON.")
  void signer(
      @Parameters(
              paramLabel = "FILE",
              description =
                  "P-256 or secp256k1 in PEM, or Ed25519 in any form. Bare hex is read as Ed25519.")
          Path file,
      @Option(
              names = "--external",
              description =
                  "For an Ed25519 key: make it external, so that it can have a session key.")
          boolean external,
      @Mixin Output out) {
    Signer signer = ProverFiles.read(file).signer();
    if (InputFiles.parse(file, InputFiles::decodeLeniently)
        .strip()
        .matches("(0[xX])?\\p{XDigit}{64}")) {
      out.note(
          "Hex names no curve, so this was read as Ed25519. An Ethereum or P-256 key must be in"
              + " PEM.");
    }
    boolean promote = external && signer.type() == Signer.Type.NATIVE;
    out.line(
        Json.pretty(
                AccountJson.write(
                    promote
                        ? Signer.of(
                            Signer.Type.ED25519_EXTERNAL, signer.publicKey(), signer.permissions())
                        : signer))
            .stripTrailing());
  }

  @Command(description = "As the authority: create an account.")
  void create(
      @Parameters(paramLabel = "ACCOUNT") String name,
      @Option(
              names = "--vault",
              required = true,
              paramLabel = "PUBKEY",
              description = "A key of the server's, from key generate.")
          Ed25519PublicKey vault,
      @Option(
              names = "--signer",
              required = true,
              paramLabel = "FILE",
              description = "A signer as JSON, from account signer; repeat for each.")
          List<Path> signerFiles,
      @Option(names = "--threshold", required = true, paramLabel = "M") int threshold,
      @Option(names = "--time-lock", paramLabel = "DURATION", defaultValue = "0") Duration timeLock,
      @Option(names = "--v1", description = "Allow native signers only, until it is migrated.")
          boolean nativeOnly,
      @Mixin Remote remote,
      @Mixin Output out) {
    List<Signer> signers =
        signerFiles.stream()
            .map(
                file -> InputFiles.parse(file, bytes -> AccountJson.readSigner(Value.parse(bytes))))
            .toList();
    AccountClient client = PinFile.client(remote, out);
    client.create(name, vault, nativeOnly ? 1 : 2, signers, threshold, timeLock);
    print(client.state(name), out);
  }

  @Command(description = "List the accounts.")
  void list(@Mixin Remote remote, @Mixin Output out) {
    Value reply = Transports.to(remote.endpoint()).get("/v1/accounts", Function.identity());
    out.result(
        reply.json(),
        String.join("\n", reply.get("names").list(name -> name.text(AccountChecks::requireName))));
  }

  @Command(description = "Show an account.")
  void show(
      @Parameters(paramLabel = "ACCOUNT") String name, @Mixin Remote remote, @Mixin Output out) {
    print(PinFile.client(remote, out).state(name), out);
  }

  private static void print(AccountState state, Output out) {
    out.result(StateJson.write(state), AccountReport.of(state));
  }

  @Command(
      description =
          "Trust an account at this server: before its first use, after a move, or when it was made"
              + " anew.")
  void pin(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String name,
      @Parameters(
              index = "1",
              paramLabel = "KEY",
              description = "Its key, as account show prints it for a signer whom you trust.")
          Bytes32 key,
      @Mixin Remote remote,
      @Mixin Output out) {
    Account account = new AccountClient(remote.endpoint(), PinFile.writable()).pin(name, key);
    out.result(
        AccountJson.writePart(account),
        "Pinned account " + name + ", vault " + account.vaultAddress());
  }

  @Command(description = "Forget the account that is pinned with a key, at every server.")
  void unpin(@Parameters(paramLabel = "KEY") Bytes32 key, @Mixin Output out) {
    PinFile.writable().forget(key);
    out.result(Json.object().put("key", key.toHex()), "Forgot the account with the key " + key);
  }

  @Command(description = "Show the latest transactions in words.")
  void transactions(
      @Mixin Target target,
      @Option(names = "--limit", paramLabel = "N", defaultValue = "20") int limit,
      @Mixin Remote remote,
      @Mixin Output out) {
    Account account = PinFile.client(remote, out).account(target.name);
    Consensus consensus = account.consensus(target.policyId);
    Value reply =
        Transports.to(remote.endpoint())
            .get(
                "/v1/accounts/"
                    + target.name
                    + "/transactions?policy_id="
                    + target.policyId
                    + "&limit="
                    + limit,
                Function.identity());
    out.result(
        reply.json(),
        String.join(
            "\n",
            reply
                .get("transactions")
                .list(
                    tx ->
                        AccountReport.of(AccountJson.readTransaction(tx), account, consensus)
                            + tx.optional("execution", ReportJson::read)
                                .filter(ExecutionWords::saysMoreThanExecuted)
                                .map(
                                    report ->
                                        "\n" + ExecutionWords.of(report).indent(2).stripTrailing())
                                .orElse(""))));
  }

  @Command(description = "Approve and run a payload in one request.")
  void sync(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "PAYLOAD", description = PAYLOAD_HELP) Path file,
      @Mixin Approving approving) {
    approving.approve(target.next(file, approving.client(), Operation.Sync::new));
  }

  @Command(description = "Store a payload, and open the vote on it.")
  void propose(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "PAYLOAD", description = PAYLOAD_HELP) Path file,
      @Option(names = "--draft", description = "Do not open the vote yet.") boolean draft,
      @Mixin Approving approving) {
    if (approving.saves()) {
      throw new WrongUsage("proposing is two requests, so it cannot be saved with --out");
    }
    AccountClient.Result created =
        approving
            .client()
            .send(
                approving.sign(
                    target.next(file, approving.client(), Operation.CreateTransaction::new)));
    approving.approve(
        target.request(
            new Operation.CreateProposal(created.transaction().orElseThrow().index(), draft)));
  }

  @Command(description = "Open the vote on a draft, or on a transaction that has no proposal.")
  void activate(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Approving approving) {
    AccountTransaction tx = approving.client().transaction(target.name, target.policyId, index);
    approving.approve(
        target.request(
            tx.status() == AccountTransaction.Status.CREATED
                ? new Operation.CreateProposal(index, false)
                : new Operation.Activate(index, tx.payload())));
  }

  @Command(description = "Approve or reject an open proposal, or cancel an approved one.")
  void vote(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Parameters(index = "2", paramLabel = "approve|reject|cancel") Operation.Choice choice,
      @Mixin Approving approving) {
    approving.approve(
        target.stored(
            index, approving.client(), (at, payload) -> new Operation.Vote(at, payload, choice)));
  }

  @Command(description = "Run an approved transaction.")
  void execute(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Approving approving) {
    approving.approve(target.stored(index, approving.client(), Operation.Execute::new));
  }

  @Command(description = "Print what the vault signed for a transaction, and what became of it.")
  void execution(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Remote remote,
      @Mixin Output out) {
    AccountClient client = PinFile.client(remote, out);
    Execution execution = client.execution(target.name, target.policyId, index);
    Optional<ExecutionReport> report = client.executionReport(target.name, target.policyId, index);
    out.result(ExecutionWords.toJson(execution, report), ExecutionWords.of(execution, report));
  }

  @Command(name = "start-session", description = "Let an Ed25519 key act for an external signer.")
  void startSession(
      @Mixin Target target,
      @Option(names = "--session-key", required = true, paramLabel = "PUBKEY")
          Ed25519PublicKey sessionKey,
      @Option(
              names = "--for",
              required = true,
              paramLabel = "DURATION",
              description = "At most 90d.")
          Duration life,
      @Mixin Approving approving) {
    approving.approve(
        target.request(
            new Operation.CreateSessionKey(
                approving.onlyKey(),
                new Member.Session(sessionKey, Instant.now().plus(life).getEpochSecond()))));
  }

  @Command(
      name = "end-session",
      description = "End a session key, with its own key or its signer's.")
  void endSession(@Mixin Target target, @Mixin Approving approving) {
    Member parent =
        approving
            .client()
            .account(target.name)
            .consensus(target.policyId)
            .member(approving.onlyKey());
    approving.approve(target.request(new Operation.RevokeSessionKey(parent.key())));
  }

  @Command(description = "Add proofs to a saved request and send it, or with --out save it again.")
  void submit(@Parameters(paramLabel = "REQUEST") Path file, @Mixin Approving approving) {
    approving.approve(
        InputFiles.parse(file, bytes -> AccountRequest.fromJson(InputFiles.decode(bytes))));
  }
}
