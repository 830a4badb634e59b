package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.io.internal.InputFiles;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that take a payload through its vote. */
@Command
final class ProposalCommands {
  private static final String PAYLOAD_HELP =
      "JSON with one of solana, near, message or settings; a Solana transaction in Base64 or"
          + " Base58; or a payout CSV.";

  private ProposalCommands() {}

  @Command(description = "Approve and run a payload in one request.")
  static void sync(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "PAYLOAD", description = PAYLOAD_HELP) Path file,
      @Mixin Approving approving) {
    approving.approve(target.next(file, approving.keyholder(), Operation.Sync::new));
  }

  @Command(description = "Store a payload, and open the vote on it.")
  static void propose(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "PAYLOAD", description = PAYLOAD_HELP) Path file,
      @Option(names = "--draft", description = "Do not open the vote yet.") boolean draft,
      @Mixin Approving approving) {
    if (approving.saves()) {
      throw new WrongUsage("proposing is two requests, so it cannot be saved with --out");
    }
    AccountClient.Result created =
        approving.send(
            approving.sign(
                target.next(file, approving.keyholder(), Operation.CreateTransaction::new)));
    approving.approve(
        target.request(
            new Operation.CreateProposal(created.transaction().orElseThrow().index(), draft)));
  }

  @Command(description = "Open the vote on a draft, or on a transaction that has no proposal.")
  static void activate(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Approving approving) {
    AccountTransaction tx = approving.client().transaction(target.name(), target.policyId(), index);
    approving.approve(
        target.request(
            tx.status() == AccountTransaction.Status.CREATED
                ? new Operation.CreateProposal(index, false)
                : new Operation.Activate(index, tx.payload())));
  }

  @Command(description = "Approve or reject an open proposal, or cancel an approved one.")
  static void vote(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Parameters(index = "2", paramLabel = "approve|reject|cancel") Operation.Choice choice,
      @Mixin Approving approving) {
    approving.approve(
        target.stored(
            index, approving.client(), (at, payload) -> new Operation.Vote(at, payload, choice)));
  }

  @Command(description = "Run an approved transaction.")
  static void execute(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Approving approving) {
    approving.approve(target.stored(index, approving.client(), Operation.Execute::new));
  }

  @Command(description = "Add proofs to a saved request and send it, or with --out save it again.")
  static void submit(@Parameters(paramLabel = "REQUEST") Path file, @Mixin Approving approving) {
    approving.approve(
        InputFiles.parse(file, bytes -> AccountRequest.fromJson(InputFiles.decode(bytes))));
  }
}
