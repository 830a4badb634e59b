package dev.quorate.client.account.internal.solana;

import static java.util.Objects.requireNonNull;

import dev.quorate.client.account.Balance;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.Preview;
import dev.quorate.client.account.internal.BadRows;
import dev.quorate.client.solana.internal.ChainView;
import dev.quorate.client.solana.internal.LookupTable;
import dev.quorate.client.solana.internal.Mint;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.client.solana.internal.TokenAccount;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Allowance;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.core.solana.internal.WireMessage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Everything that is read from Solana's node for an account: balances, drafts and previews. Nothing
 * here signs or sends.
 *
 * @param node empty if there is none, which leaves only imports without lookup tables
 */
public record VaultReader(Optional<SolanaRpc> node, AccountState state, Instant now) {
  /** Anyone can send a vault tokens, and each hundred of them costs a call. */
  private static final int MAX_TOKENS = 500;

  /** SOL, then the tokens that have a symbol, then the others. */
  public List<Balance> balances() {
    ChainView chain = chain();
    Map<SolanaAddress, List<TokenAccount>> byMint =
        Stream.of(TokenProgram.values())
            .flatMap(program -> chain.tokenAccountsOf(vault(), program).stream())
            .flatMap(account -> TokenAccount.of(account).stream())
            .filter(account -> account.owner().equals(vault()))
            .collect(Collectors.groupingBy(TokenAccount::mint));
    List<SolanaAddress> mints =
        byMint.keySet().stream()
            .sorted(
                Comparator.comparing((SolanaAddress mint) -> assets().symbolOf(mint).isEmpty())
                    .thenComparing(assets()::nameOf, String.CASE_INSENSITIVE_ORDER))
            .limit(MAX_TOKENS)
            .toList();
    chain.load(Stream.concat(Stream.of(vault()), mints.stream()));
    List<Balance> balances = new ArrayList<>();
    balances.add(new Balance(null, chain.account(vault()).lamports(), Assets.SOL_DECIMALS, false));
    for (SolanaAddress address : mints) {
      // A mint can be closed once none of its tokens is left.
      Mint.of(chain.account(address))
          .ifPresent(
              mint -> balances.add(balanceOf(address, mint, requireNonNull(byMint.get(address)))));
    }
    return balances;
  }

  public Draft draft(DraftSpec spec) {
    // Refuses a policy that is not there.
    state.account().consensus(spec.policyId());
    Allowance allowance = new Allowance(state, spec.policyId(), now.getEpochSecond());
    if (spec.source() instanceof DraftSpec.Import imported) {
      // It is shown even if the rules refuse it, since its words say best what is wrong.
      return withVerdict(resolved(ImportedTransaction.read(imported.text())), allowance);
    }
    Draft draft = payments(spec);
    allowance.requireCouldRun(draft.payload());
    return withVerdict(draft, allowance);
  }

  public Preview preview(Payload payload) {
    List<Payload.OnSolana> parts = new ArrayList<>();
    for (Payload part : Batches.partsOrWhole(payload)) {
      if (!(part instanceof Payload.OnSolana solana)) {
        throw Refusal.invalid("only Solana transactions have a preview");
      }
      parts.add(solana);
    }
    return new Previewer(vault(), assets(), parts).preview(chain(), now);
  }

  private Draft payments(DraftSpec spec) {
    BadRows badRows = new BadRows();
    List<Order> orders = Order.allOf(spec.source(), state.book(), badRows);
    ChainView chain = chain();
    List<Step> steps = new Steps(chain, vault(), assets(), spec).of(orders, badRows);
    badRows.requireNone();

    List<Part> parts = Part.pack(steps, vault());
    List<String> aboutFees = new ArrayList<>();
    List<Payload.Solana> payloads =
        new Budgets(chain, state, spec.policyId(), now.getEpochSecond()).apply(parts, aboutFees);
    Payload payload = payloads.size() == 1 ? payloads.get(0) : new Payload.Batch(payloads);
    List<String> notes = new DraftNotes(chain, vault(), assets()).about(steps, payloads);
    return new Draft(
        payload,
        spec.source() instanceof DraftSpec.Payout ? rowsOf(parts) : List.of(),
        Stream.concat(notes.stream(), aboutFees.stream()).toList());
  }

  private Draft resolved(ImportedTransaction imported) {
    List<SolanaAddress> used =
        imported.message().lookups().stream().map(WireMessage.Lookup::table).distinct().toList();
    Map<SolanaAddress, LookupTable> tables = new HashMap<>();
    if (!used.isEmpty()) {
      ChainView chain = chain();
      chain.load(used.stream());
      used.forEach(table -> tables.put(table, LookupTable.of(table, chain.account(table))));
    }
    return imported.draftFor(
        vault(), (table, index) -> requireNonNull(tables.get(table)).entry(index));
  }

  private static Draft withVerdict(Draft draft, Allowance allowance) {
    try {
      allowance.afterRunning(draft.payload());
      return draft;
    } catch (Refusal refusal) {
      String verdict = "WARNING: This could not run now: " + refusal.getMessage() + ".";
      return new Draft(
          draft.payload(),
          draft.rows(),
          Stream.concat(Stream.of(verdict), draft.notes().stream()).toList());
    }
  }

  private static Balance balanceOf(SolanaAddress address, Mint mint, List<TokenAccount> accounts) {
    return new Balance(
        address,
        accounts.stream()
            .map(TokenAccount::amount)
            .reduce(U64.ZERO, (sum, more) -> sum.plus(more).orElse(U64.MAX)),
        mint.decimals(),
        accounts.stream().anyMatch(TokenAccount::frozen));
  }

  private static List<Draft.Row> rowsOf(List<Part> parts) {
    List<Draft.Row> rows = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      for (Step step : parts.get(part).steps()) {
        rows.add(new Draft.Row(step.order().line(), part));
      }
    }
    return rows;
  }

  private ChainView chain() {
    return new ChainView(
        node.orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.INVALID_STATE,
                    "this needs a Solana RPC node, and the server has none; set solana_rpc_url"
                        + " under [accounts], or start it with --solana-rpc")));
  }

  private SolanaAddress vault() {
    return state.account().vaultAddress();
  }

  private Assets assets() {
    return new Assets(state.book());
  }
}
