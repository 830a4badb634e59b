package dev.quorate.client.account.internal.solana;

import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.BadRows;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** A client's check that a server's draft does what was asked, and nothing else. */
public final class DraftCheck {
  private DraftCheck() {}

  public static void requireAsAsked(Draft draft, DraftSpec spec, AccountState state) {
    boolean asAsked =
        spec.source() instanceof DraftSpec.Import imported
            ? draft.payload() instanceof Payload.OnSolana payload
                && ImportedTransaction.read(imported.text()).matches(payload.instructions())
            : paysExactly(draft, spec, state);
    if (!asAsked) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the server's draft is not what was asked for; sign nothing, and tell its operator");
    }
  }

  private static boolean paysExactly(Draft draft, DraftSpec spec, AccountState state) {
    BadRows badRows = new BadRows();
    Deque<Order> orders = new ArrayDeque<>(Order.allOf(spec.source(), state.book(), badRows));
    badRows.requireNone();
    List<? extends Payload> parts = Batches.partsOrWhole(draft.payload());
    List<Draft.Row> rows = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      if (!(parts.get(part) instanceof Payload.Solana solana)) {
        return false;
      }
      Deque<Instruction> rest = new ArrayDeque<>(solana.instructions());
      rest.removeIf(each -> ComputeBudget.decode(each).isPresent());
      do {
        Order order = orders.poll();
        if (order == null || !takes(order, rest, state.account().vaultAddress())) {
          return false;
        }
        rows.add(new Draft.Row(order.line(), part));
      } while (!rest.isEmpty());
    }
    return orders.isEmpty()
        && draft.rows().equals(spec.source() instanceof DraftSpec.Payout ? rows : List.of());
  }

  /** Takes this order's instructions from the front, and says whether they were there. */
  private static boolean takes(Order order, Deque<Instruction> rest, SolanaAddress vault) {
    Optional<Instruction> creation = takeIf(rest, NewTokenAccount.PROGRAM);
    Optional<Instruction> memo = takeIf(rest, Memo.PROGRAM);
    Instruction transfer = rest.poll();
    Instruction wantedMemo = new Memo(order.memo().orElse(Order.STAND_IN_MEMO)).toInstruction();
    if (transfer == null || !memo.map(wantedMemo::equals).orElse(order.memo().isEmpty())) {
      return false;
    }
    SolanaAddress mint = order.mint();
    if (mint == null) {
      return creation.isEmpty()
          && transfer.equals(
              Transfer.ofSol(vault, order.wallet(), order.baseUnits(Assets.SOL_DECIMALS)));
    }
    // The chain itself refuses a program, decimals or a fee that are not the mint's.
    TokenTransfer given = TokenTransfer.decode(transfer).orElse(null);
    if (given == null || order.amount().stripTrailingZeros().scale() > given.decimals()) {
      return false;
    }
    TokenTransfer wanted =
        TokenTransfer.between(
            given.program(),
            vault,
            order.wallet(),
            mint,
            order.baseUnits(given.decimals()),
            given.decimals());
    Instruction wantedCreation =
        new NewTokenAccount(vault, order.wallet(), mint, given.program()).toInstruction();
    return creation.map(wantedCreation::equals).orElse(true)
        && transfer.equals(
            Optional.ofNullable(given.fee()).map(wanted::withFee).orElse(wanted).toInstruction());
  }

  private static Optional<Instruction> takeIf(Deque<Instruction> rest, SolanaAddress program) {
    return !rest.isEmpty() && rest.getFirst().program().equals(program)
        ? Optional.of(rest.removeFirst())
        : Optional.empty();
  }
}
