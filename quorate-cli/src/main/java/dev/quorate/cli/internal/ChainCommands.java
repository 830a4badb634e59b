package dev.quorate.cli.internal;

import dev.quorate.cli.internal.account.PinFile;
import dev.quorate.client.account.internal.Amounts;
import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.client.account.internal.solana.Assets;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.LocalChainProcess;
import dev.quorate.io.internal.RpcAddress;
import java.math.BigDecimal;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "chain", description = "Run a Solana chain for tests and trials.")
final class ChainCommands {
  private static final String ADDRESS = "[1-9A-HJ-NP-Za-km-z]{32,44}";
  private static final int MAX_PORT = 65_535;
  private static final Duration MAX_SLOT_TIME = Duration.ofHours(1);

  @Command(
      description =
          "Serve Solana's JSON-RPC on 127.0.0.1 from LiteSVM, in memory. It is no validator. Needs"
              + " Node.js 20.")
  void local(
      @Option(
              names = "--port",
              paramLabel = "N",
              defaultValue = "8899",
              description = "0 takes any free port (default: ${DEFAULT-VALUE}).")
          int port,
      @Option(
              names = "--slot-time",
              paramLabel = "DURATION",
              defaultValue = "400ms",
              description = "With 0, slots move only when told (default: ${DEFAULT-VALUE}).")
          Duration slotTime,
      @Mixin Output out) {
    if (port < 0 || port > MAX_PORT) {
      throw new WrongUsage("--port must be from 0 to " + MAX_PORT);
    }
    if (slotTime.compareTo(MAX_SLOT_TIME) > 0) {
      throw new WrongUsage("--slot-time must be at most 1h");
    }
    try (LocalChainProcess chain = TrialChain.start(port, slotTime)) {
      out.note("This is no validator, and it keeps nothing when it stops. Its test tokens are:");
      out.note(
          Output.table(chain.description().get("tokens").json(), "mint", "decimals", "program"));
      out.result(chain.description().json(), "Listening on " + chain.url());
      int status = chain.awaitEnd();
      if (status != 0) {
        throw new Refusal(ErrorCode.INTERNAL, "the local chain ended with status " + status);
      }
    }
  }

  @Command(
      description = "Give SOL or a test token to an account or an address, on the local chain.")
  void airdrop(
      @Parameters(index = "0", paramLabel = "ACCOUNT|ADDRESS") String to,
      @Parameters(index = "1", paramLabel = "AMOUNT", description = "Such as 12.5.") String amount,
      @Parameters(
              index = "2",
              paramLabel = "ASSET",
              defaultValue = "SOL",
              description =
                  "SOL (the default), a test token's mint, or its symbol in the account's book.")
          String asset,
      @Option(
              names = "--rpc",
              paramLabel = "URL",
              defaultValue = "http://127.0.0.1:8899",
              description = "The chain (default: ${DEFAULT-VALUE}).")
          String url,
      @Mixin Startup startup,
      @Mixin Remote remote,
      @Mixin Output out) {
    BigDecimal quantity = Amounts.typed(amount, DecimalMark.POINT);
    SolanaAddress wallet;
    AddressBook book = AddressBook.EMPTY;
    if (to.matches(ADDRESS)) {
      wallet = SolanaAddress.fromBase58(to);
    } else {
      startup.awaitServer(remote, out);
      AccountState state = PinFile.client(remote, out).state(to);
      wallet = state.account().vaultAddress();
      book = state.book();
    }
    Assets assets = new Assets(book);
    SolanaAddress mint = assets.mintOf(asset);
    TrialChain chain = new TrialChain(RpcAddress.of(url));
    startup.await("the chain", out, chain::requireRunning);
    chain.give(wallet, quantity, mint);
    out.result(
        Json.object()
            .put("address", wallet.toString())
            .put("amount", quantity.toPlainString())
            .put("asset", assets.nameOf(mint)),
        "Gave %s %s to %s".formatted(quantity.toPlainString(), assets.nameOf(mint), wallet));
  }
}
