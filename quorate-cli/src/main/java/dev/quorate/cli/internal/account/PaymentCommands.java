package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.Balance;
import dev.quorate.client.account.DraftRequest;
import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that pay, and that approve a payment or any other proposal. */
@Command
final class PaymentCommands {
  private PaymentCommands() {}

  /** How to read what was typed, or is in a payout file. */
  static final class Reading {
    @Option(
        names = "--decimal-mark",
        paramLabel = "point|comma",
        description = "Settles an amount that has two readings, such as 1.250.")
    private DecimalMark mark = DecimalMark.AUTO;

    @Option(
        names = "--allow-program-address",
        description = "Pay an address that a program controls, such as another multisig's vault.")
    private boolean allowsProgramAddress;

    DraftRequest appliedTo(DraftRequest request) {
      DraftRequest marked =
          mark == DecimalMark.AUTO
              ? request
              : request.withDecimalMark(mark == DecimalMark.POINT ? '.' : ',');
      return allowsProgramAddress ? marked.allowingProgramAddress() : marked;
    }
  }

  @Command(description = "Propose and approve a payment, and execute it if the keys are enough.")
  static int pay(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "AMOUNT", description = "Such as 12.5.") String amount,
      @Parameters(
              index = "2",
              paramLabel = "ASSET",
              description = "SOL, a mint, or a symbol that is built in or in the address book.")
          String asset,
      @Option(
              names = "--to",
              required = true,
              paramLabel = "ADDRESS|NAME",
              description = "The payee's wallet, or their name in the address book.")
          String payee,
      @Option(names = "--memo", paramLabel = "TEXT", description = "A note that anyone can read.")
          @Nullable String memo,
      @Mixin Reading reading,
      @Mixin Deciding deciding) {
    DraftRequest payment = DraftRequest.payment(amount, asset, payee);
    return deciding.propose(
        target, reading.appliedTo(memo == null ? payment : payment.withMemo(memo)));
  }

  @Command(description = "Pay every row of a CSV file, as one decision.")
  static int payout(
      @Mixin Target target,
      @Parameters(
              index = "1",
              paramLabel = "FILE",
              description = "With a payee and an amount in each row.")
          Path file,
      @Option(names = "--asset", paramLabel = "ASSET", description = "For rows that name none.")
          @Nullable String asset,
      @Mixin Reading reading,
      @Mixin Deciding deciding) {
    DraftRequest payout = DraftRequest.payout(Drafts.readForServer(file));
    return deciding.propose(
        target, reading.appliedTo(asset == null ? payout : payout.withAsset(asset)));
  }

  @Command(name = "import", description = "Propose a Solana transaction that was built elsewhere.")
  static int importTransaction(
      @Mixin Target target,
      @Parameters(
              index = "1",
              paramLabel = "FILE",
              description = "A transaction or message in Base64 or Base58, legacy or version 0.")
          Path file,
      @Mixin Deciding deciding) {
    String text = InputFiles.decodeLeniently(Drafts.readForServer(file));
    return deciding.propose(target, DraftRequest.imported(text));
  }

  @Command(description = "Approve a proposal. The last approval also executes it.")
  static int approve(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Deciding deciding) {
    return deciding.approve(target, index);
  }

  @Command(description = "Run a payment that expired again, or the expired rows of a payout.")
  static int retry(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Deciding deciding) {
    return deciding.retry(target, index);
  }

  @Command(description = "Show what the vault holds, as the server's node sees it.")
  static void balance(
      @Parameters(paramLabel = "ACCOUNT") String name, @Mixin Remote remote, @Mixin Output out) {
    AccountClient client = PinFile.client(remote, out);
    AccountState state = client.state(name);
    ArrayNode rows = Json.array(client.balances(name), each -> write(each, new Labels(state)));
    String vault = state.account().vaultAddress().toString();
    out.result(
        Json.object().put("vault_address", vault).set("balances", rows),
        Output.table(rows, "amount", "symbol", "mint", "state") + "\nDeposit address: " + vault);
  }

  private static ObjectNode write(Balance balance, Labels labels) {
    ObjectNode json =
        Json.object()
            .put("amount", Labels.amount(balance.amount(), balance.decimals()))
            .put("base_units", balance.amount().toString())
            .put("decimals", balance.decimals())
            .put("state", balance.frozen() ? "FROZEN" : "spendable");
    SolanaAddress mint = balance.mint();
    if (mint == null) {
      return json.put("symbol", "SOL");
    }
    labels.assets().symbolOf(mint).ifPresent(symbol -> json.put("symbol", symbol));
    return json.put("mint", mint.toString());
  }
}
