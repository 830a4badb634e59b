package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.account.internal.MemoryAccount.MESSAGE;
import static dev.quorate.core.account.internal.MemoryAccount.PAYEE;
import static dev.quorate.core.account.internal.MemoryAccount.VAULT;
import static dev.quorate.core.account.internal.MemoryAccount.payment;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PolicyRulesTest {
  private static final SolanaAddress MINT = new SolanaAddress(filled(50));
  private static final SolanaAddress STRANGER = new SolanaAddress(filled(51));

  private final Holder owner = Holder.of(Signer.Type.NATIVE, 1);
  private final Holder spender = Holder.of(Signer.Type.SECP256K1, 2);
  private final MemoryAccount account = new MemoryAccount(1, List.of(owner));

  @Test
  void aLimitAddsUpWithinAPeriodAndCarriesNothingOver() {
    create(terms(limit(null, 100), 0, 0));

    spend(payment(60));
    refuses(solana(sol(PAYEE, 20), sol(PAYEE, 21)));
    spend(solana(sol(PAYEE, 20), sol(STRANGER, 20)));
    account.now += 99;
    refuses(payment(1));
    account.now += 251;
    refuses(payment(101));
    spend(payment(100));
    account.now += 49;
    refuses(payment(1));
    account.now++;
    spend(payment(100));
  }

  @Test
  void amountsThatOverflowDoNotWrap() {
    create(terms(new PolicyTerms.SpendingLimit(null, U64.MAX, 100, List.of()), 0, 0));
    Instruction everything = Transfer.ofSol(VAULT, PAYEE, U64.MAX);

    refuses(solana(everything, sol(PAYEE, 2)));
    spend(solana(everything));
    refuses(payment(1));
  }

  @Test
  void aLimitOfSolRefusesAllButPlainTransfersToItsDestinations() {
    create(terms(limit(null, 100, PAYEE), 0, 0));
    Instruction good = sol(PAYEE, 1);
    String data = good.data().toHex();
    List<Instruction.Account> three =
        List.of(good.accounts().get(0), good.accounts().get(1), good.accounts().get(1));

    for (Instruction bad :
        List.of(
            sol(STRANGER, 1),
            sol(PAYEE, 0),
            token(PAYEE, MINT),
            Transfer.ofSol(STRANGER, PAYEE, U64.of(1)),
            withData(good, ""),
            withData(good, data + "00"),
            withData(good, data.substring(0, 22)),
            withData(good, "03" + data.substring(2)),
            new Instruction(STRANGER, good.accounts(), good.data()),
            new Instruction(good.program(), three, good.data()),
            new Instruction(good.program(), List.of(), good.data()))) {
      refuses(solana(good, bad));
    }
    spend(solana(good));
  }

  @Test
  void aLimitOfATokenTakesOnlyCheckedTransfersOfThatMint() {
    create(terms(limit(MINT, 100, PAYEE, Transfer.tokenAccountOf(MINT, MINT)), 0, 0));
    Instruction good = token(PAYEE, MINT);
    String data = good.data().toHex();

    for (Instruction bad :
        List.of(
            token(STRANGER, MINT),
            token(PAYEE, STRANGER),
            sol(PAYEE, 1),
            // Transfer, which names no mint, and ApproveChecked.
            withData(good, "03" + data.substring(2, 18)),
            withData(good, "0d" + data.substring(2)),
            new Instruction(STRANGER, good.accounts(), good.data()))) {
      refuses(solana(bad));
    }
    spend(solana(good, token(MINT, MINT)));
    assertThat(account.state.policy(1).spent()).isEqualTo(U64.of(80));
    refuses(solana(good));
  }

  @Test
  void aLimitOfAToken2022MintIsChargedTheAmountWithItsTransferFee() {
    create(terms(limit(MINT, 100, PAYEE), 0, 0));
    Instruction creation =
        new NewTokenAccount(VAULT, PAYEE, MINT, TokenProgram.TOKEN_2022).toInstruction();

    spend(solana(creation, extended(PAYEE).withFee(U64.of(3)).toInstruction()));
    spend(solana(extended(PAYEE).toInstruction()));

    assertThat(account.state.policy(1).spent()).isEqualTo(U64.of(80));
    refuses(solana(extended(PAYEE).toInstruction()));
  }

  @Test
  void aLimitOfAToken2022MintLendsTheVaultsSignatureToNothingElse() {
    create(terms(limit(MINT, 100, PAYEE), 0, 0));
    Instruction good = extended(PAYEE).withFee(U64.of(3)).toInstruction();
    String data = good.data().toHex();
    List<Instruction.Account> hooked = new ArrayList<>(good.accounts());
    hooked.add(new Instruction.Account(STRANGER, false, true));
    List<Instruction.Account> seizing = new ArrayList<>(good.accounts());
    seizing.set(0, new Instruction.Account(STRANGER, false, true));

    for (Instruction bad :
        List.of(
            extended(STRANGER).toInstruction(),
            new Instruction(good.program(), hooked, good.data()),
            new Instruction(good.program(), seizing, good.data()),
            new Instruction(good.program(), token(PAYEE, MINT).accounts(), good.data()),
            new Instruction(Transfer.TOKEN_PROGRAM, token(PAYEE, MINT).accounts(), good.data()),
            new NewTokenAccount(VAULT, PAYEE, MINT).toInstruction(),
            withData(good, data + "00"),
            // SetTransferFee, of the same extension.
            withData(good, "1a05" + data.substring(4)))) {
      refuses(solana(good, bad));
    }
    spend(solana(good));
  }

  @Test
  void aLimitAllowsOneShortMemoOfTextForEachTransfer() {
    create(terms(limit(null, 100), 0, 0));
    Instruction memo = new Memo("é".repeat(128)).toInstruction();
    List<Instruction.Account> signer = List.of(new Instruction.Account(VAULT, true, false));

    refuses(solana(memo));
    refuses(solana(memo, memo, sol(PAYEE, 1)));
    refuses(solana(new Memo("a".repeat(257)).toInstruction(), sol(PAYEE, 1)));
    refuses(solana(withData(memo, "ff"), sol(PAYEE, 1)));
    refuses(solana(new Instruction(memo.program(), signer, memo.data()), sol(PAYEE, 1)));
    spend(solana(memo, sol(PAYEE, 1), memo, sol(STRANGER, 1)));
  }

  @Test
  void aListOfProgramsAllowsThoseAlone() {
    create(terms(new PolicyTerms.AllowedPrograms(List.of(STRANGER)), 0, 0));
    Instruction listed = new Instruction(STRANGER, List.of(), Blob.fromHex("ff"));

    spend(solana(listed));
    refuses(solana(listed, sol(PAYEE, 1)));
  }

  @Test
  void noPolicySignsAMessageOrNearActionsOrChangesSettings() {
    create(terms(limit(null, 100), 0, 0));
    AccountId near = new AccountId("vault.near");
    for (PolicyTerms.Rule rule :
        List.of(limit(null, 100), new PolicyTerms.AllowedPrograms(List.of(STRANGER)))) {
      update(terms(rule, 0, 0));

      refuses(MESSAGE);
      refuses(new Payload.Near(near, near, List.of(new NearAction.Transfer(BigInteger.ONE))));
      refuses(new Payload.Settings(List.of(new SettingsAction.AddSigner(spender.signer()))));
    }
  }

  @Test
  void aPolicyHoldsFromItsStartUntilItsExpiryAlsoForWhatItHasApproved() {
    create(terms(limit(null, 100), account.now + 10, account.now + 20));
    account.now += 9;
    refuses(payment(1));
    account.now++;
    Operation execute = approve(payment(1));
    account.now += 9;
    spend(payment(1));

    account.now++;

    assertRefused(ErrorCode.POLICY_REFUSED, () -> account.apply(1, execute, List.of(spender)));
  }

  @Test
  void aPolicyHasItsOwnSignersAndItsProofsCountNowhereElse() {
    PolicyTerms terms = terms(limit(null, 100), 0, 0);
    create(terms);
    Operation sync = new Operation.Sync(U64.of(1), payment(1));
    List<Proof> proofs =
        List.of(MemoryAccount.proof(account.state.consensus(1), sync, spender, spender::prove));

    assertRefused(ErrorCode.UNKNOWN_SIGNER, () -> account.submit(0, sync, proofs));
    assertRefused(ErrorCode.UNKNOWN_SIGNER, () -> account.apply(1, sync, List.of(owner)));
    account.change(
        owner, new SettingsAction.RemovePolicy(1), new SettingsAction.CreatePolicy(terms));
    assertRefused(ErrorCode.NOT_FOUND, () -> account.submit(1, sync, proofs));
    assertRefused(ErrorCode.INVALID_SIGNATURE, () -> account.submit(2, sync, proofs));
  }

  @Test
  void anUpdateKeepsWhatWasSpentAndMakesProposalsStale() {
    create(terms(limit(null, 100), 0, 0));
    spend(payment(100));
    Operation execute = approve(payment(1));
    account.now += 99;

    update(terms(limit(null, 100), 0, 0));

    refuses(payment(1));
    account.now++;
    assertRefused(ErrorCode.STALE_PROPOSAL, () -> account.apply(1, execute, List.of(spender)));
    spend(payment(100));
  }

  @Test
  void shorteningThePeriodDoesNotForgetWhatWasJustSpent() {
    create(terms(limit(null, 100), 0, 0));
    account.now += 50;
    spend(payment(100));

    update(terms(limit(null, 10), 0, 0));

    account.now += 9;
    refuses(payment(1));
    account.now++;
    spend(payment(100));
  }

  @Test
  void lengtheningThePeriodDoesNotBringBackWhatAnEndedOneSpent() {
    create(terms(limit(null, 10), 0, 0));
    spend(payment(100));
    account.now += 50;

    update(terms(limit(null, 100), 0, 0));

    spend(payment(100));
  }

  @Test
  void aPolicyUpdatedBeforeItsStartStillHasAWholeFirstPeriod() {
    PolicyTerms later = terms(limit(null, 100), account.now + 99, 0);
    create(later);
    update(later);

    account.now += 99;
    spend(payment(100));
    account.now += 99;
    refuses(payment(1));
  }

  private static PolicyTerms.Rule limit(SolanaAddress mint, long period, SolanaAddress... to) {
    return new PolicyTerms.SpendingLimit(mint, U64.of(100), period, List.of(to));
  }

  private static Instruction sol(SolanaAddress to, long lamports) {
    return Transfer.ofSol(VAULT, to, U64.of(lamports));
  }

  private static Instruction token(SolanaAddress to, SolanaAddress mint) {
    return Transfer.ofToken(VAULT, to, mint, U64.of(40), 6);
  }

  private static TokenTransfer extended(SolanaAddress to) {
    return TokenTransfer.between(TokenProgram.TOKEN_2022, VAULT, to, MINT, U64.of(40), 6);
  }

  private static Instruction withData(Instruction like, String hex) {
    return new Instruction(like.program(), like.accounts(), Blob.fromHex(hex));
  }

  private static Payload solana(Instruction... instructions) {
    return new Payload.Solana(List.of(instructions));
  }

  private PolicyTerms terms(PolicyTerms.Rule rule, long startsAt, long expiresAt) {
    return new PolicyTerms(rule, List.of(spender.signer()), 1, 0, startsAt, expiresAt);
  }

  private void create(PolicyTerms terms) {
    account.change(owner, new SettingsAction.CreatePolicy(terms));
  }

  private void update(PolicyTerms terms) {
    account.change(owner, new SettingsAction.UpdatePolicy(1, terms));
  }

  private Operation approve(Payload payload) {
    return account.approve(1, payload, spender);
  }

  private void spend(Payload payload) {
    account.run(1, payload, spender);
  }

  private void refuses(Payload payload) {
    assertRefused(ErrorCode.POLICY_REFUSED, () -> spend(payload));
  }
}
