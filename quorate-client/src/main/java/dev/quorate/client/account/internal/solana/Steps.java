package dev.quorate.client.account.internal.solana;

import dev.quorate.client.account.internal.BadRows;
import dev.quorate.client.solana.internal.ChainAccount;
import dev.quorate.client.solana.internal.ChainView;
import dev.quorate.client.solana.internal.Mint;
import dev.quorate.client.solana.internal.TokenAccount;
import dev.quorate.client.solana.internal.TokenRules;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.Cost;
import dev.quorate.core.solana.internal.KnownTokens;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns orders into instructions, and refuses those that the chain shows to be mistakes. */
record Steps(ChainView chain, SolanaAddress vault, Assets assets, DraftSpec spec) {
  List<Step> of(List<Order> orders, BadRows badRows) {
    chain.load(
        Stream.concat(
            Stream.of(vault),
            orders.stream()
                .flatMap(
                    order ->
                        Stream.concat(
                            Stream.of(order.wallet()), Stream.ofNullable(order.mint())))));
    chain.load(orders.stream().flatMap(this::tokenAccountsOf));
    return badRows.map(orders, Order::line, this::of);
  }

  private Stream<SolanaAddress> tokenAccountsOf(Order order) {
    SolanaAddress address = order.mint();
    return address == null
        ? Stream.of()
        : Mint.of(chain.account(address)).stream()
            .flatMap(
                mint ->
                    Stream.of(vault, order.wallet())
                        .map(wallet -> mint.program().accountOf(wallet, address)));
  }

  private Step of(Order order) {
    if (order.wallet().equals(vault)) {
      throw Refusal.invalid(vault + " is this account's own vault");
    }
    Payees.requireWallet(
        order.wallet(), chain.account(order.wallet()), spec.allowsProgramAddress());
    SolanaAddress mint = order.mint();
    return mint == null ? inSol(order) : inToken(order, mint);
  }

  private Step inSol(Order order) {
    U64 amount = order.baseUnits(Assets.SOL_DECIMALS);
    U64 minimum = U64.of(chain.minimumBalance(0));
    if (!chain.account(order.wallet()).exists() && minimum.isAbove(amount)) {
      throw Refusal.invalid(
          "%s holds no SOL yet, and Solana opens a wallet only with at least %s"
              .formatted(order.wallet(), Cost.inSol(minimum)));
    }
    return new Step(
        order,
        amount,
        Assets.SOL_DECIMALS,
        U64.ZERO,
        Optional.empty(),
        withMemo(order.memo(), Transfer.ofSol(vault, order.wallet(), amount)));
  }

  private Step inToken(Order order, SolanaAddress address) {
    Mint mint = payableMint(address);
    U64 amount = order.baseUnits(mint.decimals());
    TokenTransfer transfer =
        TokenTransfer.between(
            mint.program(), vault, order.wallet(), address, amount, mint.decimals());
    usable(transfer.source(), vault, "the vault's");
    Optional<TokenAccount> held = usable(transfer.destination(), order.wallet(), "the payee's");
    if (held.isPresent()) {
      TokenRules.requireReceives(held.get(), "the payee's token account");
    } else {
      TokenRules.requireNewAccountsWork(mint, assets.nameOf(address));
    }
    Optional<U64> fee =
        TokenRules.transferFees(mint).map(fees -> fees.in(chain.epoch()).on(amount));
    if (fee.isPresent() && !amount.isAbove(fee.get())) {
      throw Refusal.invalid("the token's transfer fee would take the whole amount");
    }
    Optional<String> memo =
        order
            .memo()
            .or(() -> held.filter(TokenRules::requiresMemo).map(unused -> Order.STAND_IN_MEMO));
    // It shows voters the wallet. But a policy is charged its rent, needed or not.
    Optional<Step.Creation> creation =
        Optional.of(
                new Step.Creation(
                    new NewTokenAccount(vault, order.wallet(), address, mint.program())
                        .toInstruction(),
                    chain.account(transfer.destination())))
            .filter(each -> each.isNeeded() || spec.policyId() == 0);
    return new Step(
        order,
        amount,
        mint.decimals(),
        fee.orElse(U64.ZERO),
        creation,
        withMemo(memo, fee.map(transfer::withFee).orElse(transfer).toInstruction()));
  }

  private Mint payableMint(SolanaAddress address) {
    ChainAccount account = chain.account(address);
    if (!account.exists()) {
      throw Refusal.invalid(
          "the node's network has no mint at %s%s"
              .formatted(
                  address, assets.symbolOf(address).map(name -> " (" + name + ")").orElse("")));
    }
    Mint mint =
        Mint.of(account).orElseThrow(() -> Refusal.invalid(address + " is not a token's mint"));
    if (KnownTokens.byMint(address)
        .filter(known -> known.decimals() != mint.decimals())
        .isPresent()) {
      throw Refusal.invalid(
          "the node gives %s %d decimals, which that token does not have"
              .formatted(assets.nameOf(address), mint.decimals()));
    }
    TokenRules.requirePayable(mint, assets.nameOf(address));
    return mint;
  }

  /** Empty if the wallet has no token account yet. */
  private Optional<TokenAccount> usable(SolanaAddress address, SolanaAddress wallet, String whose) {
    Optional<TokenAccount> held = TokenAccount.of(chain.account(address));
    if (held.isPresent() && !held.get().owner().equals(wallet)) {
      throw Refusal.invalid(
          "%s token account %s has been handed over to %s"
              .formatted(whose, address, held.get().owner()));
    }
    if (held.filter(TokenAccount::frozen).isPresent()) {
      throw Refusal.invalid(
          "the token's issuer has frozen %s token account %s".formatted(whose, address));
    }
    return held;
  }

  private static List<Instruction> withMemo(Optional<String> memo, Instruction transfer) {
    return memo.map(text -> List.of(new Memo(text).toInstruction(), transfer))
        .orElse(List.of(transfer));
  }
}
