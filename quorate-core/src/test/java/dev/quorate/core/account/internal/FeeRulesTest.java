package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.account.internal.MemoryAccount.PAYEE;
import static dev.quorate.core.account.internal.MemoryAccount.VAULT;
import static dev.quorate.core.account.internal.MemoryAccount.payment;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.Precompile;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** interop/test/account-fees.test.js holds the figures to Solana's runtime. */
class FeeRulesTest {
  private static final SolanaAddress COMPUTE_BUDGET =
      SolanaAddress.fromBase58("ComputeBudget111111111111111111111111111111");
  private static final SolanaAddress MEMO =
      SolanaAddress.fromBase58("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");
  private static final SolanaAddress MINT = new SolanaAddress(filled(50));
  private static final SolanaAddress STRANGER = new SolanaAddress(filled(51));

  private static final String MILLION_UNITS = "0240420f00";
  private static final Payload FOURTEEN_SOL =
      solana(budget("02c05c1500"), budget("0300e40b5402000000"));

  private final Holder owner = Holder.of(Signer.Type.NATIVE, 1);
  private final Holder spender = Holder.of(Signer.Type.NATIVE, 2);
  private final MemoryAccount account = new MemoryAccount(1, List.of(owner));

  @Test
  void votersReadTheFeeInSol() {
    assertThat(FOURTEEN_SOL.inWords())
        .containsExactly(
            "WARNING: an unusually high network fee: up to 14.000005 SOL, of which 14 SOL is a"
                + " priority fee");
  }

  @Test
  void aPolicyOfComputeBudgetAndMemoCannotSpendTheVaultOnAFee() {
    create(new PolicyTerms.AllowedPrograms(List.of(COMPUTE_BUDGET, MEMO)));
    Instruction memo = new Instruction(MEMO, List.of(), Blob.fromHex("61"));
    Instruction huge = budget("030010a5d4e8000000");

    refuses(solana(budget("02c05c1500"), huge, memo));
    refuses(solana(huge, memo));
    refuses(solana(budget(huge.data() + "00"), memo));
    refuses(
        solana(
            new Instruction(
                COMPUTE_BUDGET,
                List.of(new Instruction.Account(PAYEE, false, false)),
                huge.data())));
    refuses(solana(budget("02c05c1500"), budget("03ffffffffffffffff")));
    spend(solana(budget("03e803000000000000"), memo));
  }

  @Test
  void manySmallFeesAddUpWithinADay() {
    create(new PolicyTerms.AllowedPrograms(List.of(COMPUTE_BUDGET)));
    spend(priority(9_995_000));
    spend(priority(9_995_000));

    refuses(priority(0));
    account.now += 86_400 - account.now % 86_400 - 1;
    refuses(priority(0));
    account.now++;
    spend(priority(9_995_000));
  }

  @Test
  void theQuorumRaisesTheCapWithoutMakingAnythingStaleAndALoweredOneHoldsAtExecution() {
    account.run(0, priority(10_000_000), owner);
    assertThat(
            assertRefused(
                ErrorCode.POLICY_REFUSED, () -> account.approve(0, priority(10_000_001), owner)))
        .hasMessageContaining("0.010000001 SOL is above the account's cap of 0.01 SOL");
    SettingsAction raise = new SettingsAction.SetPriorityFeeCap(U64.of(14_000_000_000L));
    account.change(owner, raise);
    Operation execute = account.approve(0, FOURTEEN_SOL, owner);

    account.change(owner, new SettingsAction.SetPriorityFeeCap(U64.ZERO));
    assertRefused(ErrorCode.POLICY_REFUSED, () -> account.apply(execute, owner));
    account.run(0, payment(1), owner);
    account.change(owner, raise);
    account.apply(execute, owner);
  }

  @ParameterizedTest
  @ValueSource(strings = {"00c05c1500ffffffff", "", "0500000000", "03010000", MILLION_UNITS})
  void aBudgetThatIsRetiredUnknownCutShortOrRepeatedIsRefused(String data) {
    Payload payload = solana(budget(MILLION_UNITS), budget(data));

    assertThat(payload.inWords()).last().asString().startsWith("WARNING");
    assertRefused(ErrorCode.INVALID_INPUT, () -> account.run(0, payload, owner));
  }

  @Test
  void aSpendingLimitCarriesAPriorityFeeBesideATransferOnly() {
    create(limit(null));

    spend(priority(700, Transfer.ofSol(VAULT, PAYEE, U64.of(100))));

    assertThat(account.state.policy(1).spent()).isEqualTo(U64.of(100));
    assertThat(account.whole().feeBudget(1).spent()).isEqualTo(U64.of(5700));
    refuses(priority(700));
  }

  @Test
  void aSpendingLimitCreatesOnlyTheTokenAccountThatItPays() {
    create(limit(MINT));
    Instruction pay = Transfer.ofToken(VAULT, PAYEE, MINT, U64.of(1), 6);
    Instruction creation = creation(PAYEE, MINT);

    refuses(solana(creation));
    refuses(solana(creation(STRANGER, MINT), pay));
    refuses(solana(creation(PAYEE, STRANGER), pay));
    refuses(
        solana(new Instruction(creation.program(), creation.accounts(), Blob.fromHex("02")), pay));
    for (int i = 0; i < 9; i++) {
      spend(solana(creation, pay));
    }

    assertThat(account.whole().feeBudget(1).spent()).isEqualTo(U64.of(9 * (2_039_280 + 5000)));
    refuses(solana(creation, pay));
    spend(solana(pay));
  }

  @Test
  void aListOfProgramsIsChargedForRentAndForAPrecompilesSignatures() {
    SolanaAddress precompile = Precompile.SECP256R1.programId();
    create(new PolicyTerms.AllowedPrograms(List.of(NewTokenAccount.PROGRAM, precompile)));
    // Without the SPL Token program as its sixth account, it may be a larger, extended one.
    Instruction extended =
        new Instruction(
            NewTokenAccount.PROGRAM,
            creation(PAYEE, MINT).accounts().subList(0, 5),
            Blob.fromHex(""));

    spend(solana(extended, new Instruction(precompile, List.of(), Blob.fromHex("ff"))));

    assertThat(account.whole().feeBudget(1).spent()).isEqualTo(U64.of(2_672_640 + 256 * 5000));
  }

  @Test
  void neitherAShortLimitNorAnUpdateRefillsTheBudget() {
    PolicyTerms terms = create(limit(null));
    account.change(owner, new SettingsAction.SetFeeBudget(1, U64.of(10_000), 100));
    spend(payment(1));
    spend(payment(1));
    account.now += 99;

    account.change(
        owner,
        new SettingsAction.UpdatePolicy(1, terms),
        new SettingsAction.SetFeeBudget(1, U64.of(15_000), 100));

    spend(payment(1));
    refuses(payment(1));
    account.now++;
    spend(payment(1));
    assertRefused(
        ErrorCode.NOT_FOUND,
        () -> account.change(owner, new SettingsAction.SetFeeBudget(2, U64.MAX, 1)));
  }

  @Test
  void aRestoreUsesUpTheBudgetUntilTheQuorumRaisesIt() {
    create(new PolicyTerms.AllowedPrograms(List.of(COMPUTE_BUDGET)));

    account.become(Accounts.afterLosing(account.whole(), 1, account.now));

    refuses(priority(0));
    account.change(owner, new SettingsAction.SetFeeBudget(1, U64.of(20_005_000), 86_400));
    spend(priority(0));
  }

  @Test
  void aPaymentThatExpiredIsChargedOnlyWhenItRunsAgain() {
    create(limit(null));
    spend(payment(1));
    AccountState before = account.whole();
    AccountTransaction executed =
        account.run(1, priority(700, Transfer.ofSol(VAULT, PAYEE, U64.of(9))), spender);

    AccountState after =
        Expiry.undo(account.whole(), account.state.consensus(1).key(), executed, account.now)
            .state();

    assertThat(after.feeBudget(1)).isEqualTo(before.feeBudget(1));
    assertThat(after.account().policy(1).spent()).isEqualTo(U64.of(1));
  }

  private static Instruction budget(String data) {
    return new Instruction(COMPUTE_BUDGET, List.of(), Blob.fromHex(data));
  }

  /** At a million units, the price in micro-lamports is the fee in lamports. */
  private static Payload priority(long lamports, Instruction... more) {
    Instruction price = budget("03%016x".formatted(Long.reverseBytes(lamports)));
    return new Payload.Solana(
        Stream.concat(Stream.of(budget(MILLION_UNITS), price), Stream.of(more)).toList());
  }

  private static Instruction creation(SolanaAddress wallet, SolanaAddress mint) {
    return new NewTokenAccount(VAULT, wallet, mint).toInstruction();
  }

  private static Payload solana(Instruction... instructions) {
    return new Payload.Solana(List.of(instructions));
  }

  private static PolicyTerms.Rule limit(SolanaAddress mint) {
    return new PolicyTerms.SpendingLimit(mint, U64.of(100), 1, List.of());
  }

  private PolicyTerms create(PolicyTerms.Rule rule) {
    PolicyTerms terms = new PolicyTerms(rule, List.of(spender.signer()), 1, 0, 0, 0);
    account.change(owner, new SettingsAction.CreatePolicy(terms));
    return terms;
  }

  private void spend(Payload payload) {
    account.run(1, payload, spender);
  }

  private void refuses(Payload payload) {
    assertRefused(ErrorCode.POLICY_REFUSED, () -> spend(payload));
  }
}
