package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.internal.Call.Step;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import java.util.List;
import java.util.function.Function;

/** The System program. It checks an address against its base and seed, so neither is shown. */
final class SystemWords {
  /** In the order of their tags. */
  private static final List<Function<Call, Step>> INSTRUCTIONS =
      List.of(
          call -> create(call, call.account(1), call.account(0)),
          SystemWords::assign,
          SystemWords::transfer,
          call -> create(afterSeed(call), call.account(1), call.account(0)),
          SystemWords::advanceNonce,
          SystemWords::withdrawNonce,
          SystemWords::initializeNonce,
          SystemWords::authorizeNonce,
          SystemWords::allocate,
          call -> allocateAndAssign(afterSeed(call)),
          call -> assign(afterSeed(call)),
          SystemWords::transferWithSeed,
          call -> call.says("upgrade nonce account " + call.account(0) + " to the present format"),
          // CreateAccountAllowPrefund, whose payer is left out where there is nothing to pay.
          call -> create(call, call.account(0), call.optionalAccount(1).orElse(call.account(0))));

  private SystemWords() {}

  static Step read(Call call) {
    return call.pick(call.data.u32(), INSTRUCTIONS).apply(call);
  }

  private static Call afterSeed(Call call) {
    call.readAddress();
    call.readSized();
    return call;
  }

  private static Step transfer(Call call) {
    SolanaAddress from = call.account(0);
    SolanaAddress to = call.account(1);
    U64 lamports = call.data.u64();
    return call.pays(
        "pay %s to %s%s"
            .formatted(
                Cost.inSol(lamports),
                call.party(to),
                call.names.isVault(from) ? "" : ", from " + from),
        new Payment(0, to, to, null, lamports, Names.SOL_DECIMALS, null, null),
        from,
        true);
  }

  private static Step transferWithSeed(Call call) {
    String sol = call.readSol();
    call.readSized();
    call.readAddress();
    return call.handsOver(
        "move %s from account %s to %s"
            .formatted(sol, call.account(0), call.party(call.account(2))));
  }

  private static Step create(Call call, SolanaAddress account, SolanaAddress payer) {
    return call.warns(
        "create account %s with %s from %s and %s bytes, and give control of it to program %s"
            .formatted(
                call.names.party(account),
                call.readSol(),
                call.names.party(payer),
                call.data.u64(),
                call.readAddress()));
  }

  private static Step assign(Call call) {
    return call.warns(
        "give control of %s, with all its SOL, to program %s"
            .formatted(call.names.party(call.account(0)), call.readAddress()));
  }

  private static Step allocate(Call call) {
    return call.warns(
        "give %s %s bytes of data, after which it can neither send SOL nor pay fees"
            .formatted(call.names.party(call.account(0)), call.data.u64()));
  }

  private static Step allocateAndAssign(Call call) {
    return call.warns(
        "give %s %s bytes of data, and give control of it, with all its SOL, to program %s"
            .formatted(call.names.party(call.account(0)), call.data.u64(), call.readAddress()));
  }

  private static Step advanceNonce(Call call) {
    return call.says(
        "advance the durable nonce in %s; a transaction that begins so does not expire"
            .formatted(call.account(0)));
  }

  private static Step withdrawNonce(Call call) {
    return call.handsOver(
        "withdraw %s from nonce account %s to %s"
            .formatted(call.readSol(), call.account(0), call.party(call.account(1))));
  }

  /** Always a warning: the account could be the vault, which would then send SOL no more. */
  private static Step initializeNonce(Call call) {
    return call.warns(
        "make %s a nonce account, which %s controls with all its SOL"
            .formatted(call.names.party(call.account(0)), call.party(call.readAddress())));
  }

  private static Step authorizeNonce(Call call) {
    return call.handsOver(
        "give control of nonce account %s, with all its SOL, to %s"
            .formatted(call.account(0), call.party(call.readAddress())));
  }
}
