package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.Balance;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.client.account.internal.solana.DraftSpec;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.FeeBudget;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Cost;
import dev.quorate.core.solana.internal.KnownTokens;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PaymentDraftTest extends ChainReadingTest {
  private static final long WALLET_MINIMUM = 890_880;

  @Test
  void paysExactlyWhatWasTypedToANewWalletInEachAsset() {
    fund(classicMint, plainMint);
    name(AddressBook.Kind.PAYEE, payee, "Supplier");
    name(AddressBook.Kind.TOKEN, plainMint, "TEST");

    land(draft(payment("1.000000001", "sol", payee)).payload());
    land(draft(payment("0,000001", classicMint, " " + payee + "\n")).payload());
    Draft draft = draft(payment("12.5", "test", "supplier"));
    land(draft.payload());

    assertThat(chain.balanceOf(payee)).isEqualTo(SOL + 1);
    assertThat(chain.tokensOf(payee, classicMint, TokenProgram.SPL_TOKEN)).isEqualTo(1);
    assertThat(tokensOf(payee, plainMint)).isEqualTo(12_500_000);
    assertThat(draft.rows()).isEmpty();
    assertThat(draft.notes()).containsExactly(rentNote(plainMint, "TEST"));
  }

  @Test
  void refusesAnAmountThatItWouldHaveToChange() {
    assertThat(refusalOf(payment("1.0000001", plainMint, payee))).hasMessageContaining("6 decimal");
    assertThat(refusalOf(payment("18446744073.709551616", "SOL", payee)))
        .hasMessageContaining("more than a transfer can hold");
    assertThat(refusalOf(payment("1,250", "SOL", payee))).hasMessageContaining("ambiguous");
    assertThat(refusalOf(payment("0.00089", "SOL", payee)))
        .hasMessageContainingAll("holds no SOL yet", "0.00089088 SOL");
  }

  @Test
  void takesNoSymbolFromTheChain() {
    SolanaAddress impostor = mintWith(extension(19, "USDC TEST".getBytes(UTF_8)));
    local.airdropTokens(vault, impostor, 1);
    SolanaAddress usdc = KnownTokens.bySymbol("USDC").orElseThrow().mint();

    assertThat(refusalOf(payment("1", "TEST", payee)))
        .hasMessageContaining("give the token's mint");
    assertThat(refusalOf(payment("1", "USDC", payee)))
        .hasMessage("the node's network has no mint at " + usdc + " (USDC)");
    fund();
    assertThat(refusalOf(payment("1", vault, payee))).hasMessageContaining("not a token's mint");
  }

  @Test
  void refusesDecimalsThatABuiltInTokenDoesNotHave() {
    byte[] nineDecimals = chain.dataAt(classicMint);
    nineDecimals[44] = 9;
    local.setAccount(
        KnownTokens.bySymbol("EURC").orElseThrow().mint(), Transfer.TOKEN_PROGRAM, nineDecimals);
    assertThat(refusalOf(payment("1", "EURC", payee))).hasMessageContaining("EURC 9 decimals");
  }

  @Test
  void refusesWhatIsNoWalletEvenIfAProgramsAddressIsAllowed() {
    SolanaAddress tokenAccount = local.airdropTokens(payee, plainMint, 1);
    chain.advance(2);
    Map.of(
            tokenAccount,
                "is a token account, not a wallet; the node says that its wallet is " + payee,
            feeMint, "is a token's mint",
            TOKEN_2022, "is a program",
            vault, "own vault")
        .forEach(
            (to, cause) -> {
              DraftSpec spec = new DraftSpec(payment("1", plainMint, to), 0, true);
              Refusal refusal = assertRefused(ErrorCode.INVALID_INPUT, () -> draft(spec));
              assertThat(refusal).hasMessageContaining(cause);
              assertThat(refusal.facts()).isEmpty();
            });
    String privateKey = Base58.encode(Arrays.copyOf(payee.bytes().toBytes(), 64));
    assertThat(refusalOf(payment("1", "SOL", privateKey)))
        .hasMessageContaining("neither a Solana address nor a name")
        .hasMessageNotContaining(privateKey.substring(0, 8));
  }

  @Test
  void paysAProgramsAddressOnlyWhenAllowed() {
    fund(plainMint);
    SolanaAddress otherVault = newWallet().derive(new byte[] {1}).address();
    local.setAccount(payee, Memo.PROGRAM, new byte[8]);
    Map.of(otherVault, "off the curve", payee, "data of program " + Memo.PROGRAM)
        .forEach(
            (to, cause) -> {
              Refusal refusal = refusalOf(payment("1", plainMint, to));
              assertThat(refusal).hasMessageContaining(cause);
              assertThat(refusal.facts()).containsEntry("allow_program_address", "true");

              Draft allowed = draft(new DraftSpec(payment("1", plainMint, to), 0, true));
              assertThat(allowed.notes())
                  .anyMatch(note -> note.matches("WARNING.*" + cause + ".*"));
              land(allowed.payload());
              assertThat(tokensOf(to, plainMint)).isEqualTo(TOKEN);
            });
  }

  @Test
  void bindsTheTransferFeeRoundedUpAndCapped() {
    fund(feeMint);
    name(AddressBook.Kind.TOKEN, feeMint, "FEE");
    Draft draft = draft(payment("12.500001", "FEE", payee));
    land(draft.payload());
    land(draft(payment("900", "FEE", payee)).payload());

    assertThat(transferIn(draft).fee()).isEqualTo(U64.of(125_001));
    assertThat(draft.notes())
        .containsExactly(
            "The token takes a transfer fee of 0.125001 FEE, so 12.375 FEE arrives.",
            rentNote(feeMint, "FEE"));
    assertThat(tokensOf(payee, feeMint)).isEqualTo(12_375_000 + 895 * TOKEN);
    assertThat(refusalOf(payment("0.000001", "FEE", payee))).hasMessageContaining("whole amount");
  }

  @Test
  void takesTheFeeOfThisEpochAndWarnsOfTheNext() {
    long epoch = chain.rpc.latestBlockhash().slot() / 432_000;
    SolanaAddress rising = mintWith(fees(epoch + 1));
    SolanaAddress risen = mintWith(fees(epoch));
    fund(rising, risen);

    Draft early = draft(payment("100", rising, payee));
    Draft late = draft(payment("100", risen, payee));
    land(early.payload());
    land(late.payload());
    assertThat(tokensOf(payee, rising)).isEqualTo(99 * TOKEN);
    assertThat(tokensOf(payee, risen)).isEqualTo(98 * TOKEN);
    assertThat(early.notes())
        .anyMatch(note -> note.matches("WARNING.*epoch " + (epoch + 1) + ".*"));
    assertThat(late.notes()).noneMatch(note -> note.startsWith("WARNING"));

    byte[] raised =
        new ByteWriter()
            .bytes(Arrays.copyOf(chain.dataAt(rising), 166))
            .bytes(fees(epoch))
            .toBytes();
    local.setAccount(rising, TOKEN_2022, raised);
    assertThat(reader().preview(early.payload()).error().orElseThrow())
        .contains("transfer fee is not the one that was approved");
  }

  @Test
  void refusesByNameEachExtensionThatItCannotHandle() {
    byte[] hook = new ByteWriter().bytes(Bytes32.ZERO).bytes(Memo.PROGRAM.bytes()).toBytes();
    Map.of(
            "NonTransferable",
            extension(9, new byte[0]),
            "InterestBearingConfig",
            extension(10, new byte[52]),
            "ScaledUiAmount",
            extension(25, new byte[56]),
            "TransferHook: each transfer runs program " + Memo.PROGRAM,
            extension(14, hook),
            "Pausable",
            extension(26, new ByteWriter().bytes(Bytes32.ZERO).u8(1).toBytes()),
            "DefaultAccountState",
            extension(6, new byte[] {2}),
            "number 99",
            extension(99, new byte[3]),
            "cannot be read",
            Arrays.copyOf(extension(19, new byte[50]), 20),
            "extension 1 with 5 bytes",
            extension(1, new byte[5]))
        .forEach(
            (name, extension) ->
                assertThat(refusalOf(payment("1", mintWith(extension), payee)))
                    .hasMessageContaining(name));
  }

  @Test
  void paysWithHarmlessExtensionsAndNotesAPermanentDelegate() {
    SolanaAddress delegate = newWallet();
    SolanaAddress mint =
        mintWith(
            extension(3, new byte[32]),
            extension(6, new byte[] {1}),
            extension(12, delegate.bytes().toBytes()),
            extension(14, new byte[64]),
            extension(18, new byte[64]),
            extension(26, new byte[33]));
    fund(mint);
    Draft draft = draft(payment("2", mint, payee));
    land(draft.payload());

    assertThat(tokensOf(payee, mint)).isEqualTo(2 * TOKEN);
    assertThat(draft.notes()).hasSize(2).contains(rentNote(mint, "token " + mint));
    assertThat(draft.notes().get(0)).startsWith(delegate + " is the permanent delegate");
  }

  @Test
  void givesAMemoToATokenAccountThatRequiresOne() {
    fund(plainMint);
    tokenAccount(payee, plainMint, data -> append(data, extension(8, new byte[] {1})));
    Instruction bare =
        TokenTransfer.between(TokenProgram.TOKEN_2022, vault, payee, plainMint, U64.of(1), 6)
            .toInstruction();
    assertThat(reader().preview(new Payload.Solana(List.of(bare))).error().orElseThrow())
        .contains("requires a memo");

    Draft draft = draft(payment("3", plainMint, payee));
    land(draft.payload());
    assertThat(tokensOf(payee, plainMint)).isEqualTo(3 * TOKEN);
    assertThat(draft.notes()).singleElement().asString().contains("requires a memo");
  }

  @Test
  void refusesATokenAccountThatCannotTakeOrGive() {
    UnaryOperator<byte[]> freeze = data -> overwrite(data, 108, new byte[] {2});
    Map.<String, UnaryOperator<byte[]>>of(
            "frozen the payee's", freeze,
            "handed over", data -> overwrite(data, 32, newWallet().bytes().toBytes()),
            "only confidential", data -> append(data, extension(5, new byte[295])),
            "number 99", data -> append(data, extension(99, new byte[1])))
        .forEach(
            (cause, edit) -> {
              SolanaAddress wallet = newWallet();
              tokenAccount(wallet, plainMint, edit);
              assertThat(refusalOf(payment("1", plainMint, wallet))).hasMessageContaining(cause);
            });
    tokenAccount(vault, plainMint, freeze);
    assertThat(refusalOf(payment("1", plainMint, payee)))
        .hasMessageContaining("frozen the vault's");
    assertThat(reader().balances()).contains(new Balance(plainMint, U64.ZERO, 6, true));
  }

  @Test
  void draftsForAnUnfundedVaultWhatLandsOnceItIsFunded() {
    List<Draft> drafts =
        Stream.of(
                "x".repeat(256),
                "\"".repeat(256),
                "🐆".repeat(64),
                "é".repeat(128),
                "請求書".repeat(28))
            .map(
                memo ->
                    draft(
                        new DraftSpec.Single(
                            "1",
                            "" + feeMint,
                            "" + newWallet(),
                            Optional.of(memo),
                            DecimalMark.AUTO)))
            .toList();
    assertThat(drafts.get(0).notes())
        .contains(
            "WARNING: The vault holds 0 of token %s, and this needs 1 of token %s."
                .formatted(feeMint, feeMint),
            "WARNING: The vault holds 0 SOL, and this needs 0.0021626 SOL with fees and rent.",
            "A memo is public: anyone can read it on the chain.");

    fund(feeMint);
    drafts.forEach(draft -> land(draft.payload()));
  }

  @Test
  void saysWhenTheVaultWouldFallBelowItsMinimum() {
    fund();
    assertThat(draft(payment("9.9999", "SOL", payee)).notes())
        .containsExactly(
            "WARNING: The vault would be left with 0.000095 SOL, and Solana requires at least"
                + " 0.00089088 SOL or nothing.");
    Draft all = draft(payment("9.999995", "SOL", payee));
    assertThat(all.notes()).isEmpty();
    land(all.payload());
    assertThat(chain.balanceOf(vault)).isZero();
  }

  @Test
  void leavesUnitsForATokenAccountThatIsClosedBeforeTheExecution() {
    fund(feeMint);
    SolanaAddress held = local.airdropTokens(payee, feeMint, 0);
    chain.advance(2);
    Draft draft = draft(payment("1", feeMint, payee));
    local.setAccount(held, Transfer.SYSTEM_PROGRAM, new byte[0]);

    land(draft.payload());
    assertThat(tokensOf(payee, feeMint)).isEqualTo(990_000);
  }

  @Test
  void offersWhatWouldHaveGotIntoMostRecentBlocks() {
    fund();
    suggestPrices(0, 0, 0, 10, 20, 30, 40, 1_000_000_000);
    Draft draft = draft(payment("1", "SOL", payee));

    assertThat(settingIn(draft, ComputeBudget.Setting.UNIT_PRICE)).isEqualTo(40);
    assertThat(settingIn(draft, ComputeBudget.Setting.UNIT_LIMIT)).isBetween(450L, 1499L);
    assertThat(draft.notes()).isEmpty();
    land(draft.payload());
  }

  @Test
  void keepsTheFeeSmallWhateverTheNodeSays() {
    fund(plainMint);
    suggestPrices(Long.MAX_VALUE);
    for (long units : List.of(0L, 1L, 1_400_000L, Long.MAX_VALUE)) {
      falsify(
          "simulateTransaction",
          result -> ((ObjectNode) result.get("value")).put("unitsConsumed", units));
      Draft draft = draft(payment("1", plainMint, newWallet()));
      assertThat(priorityFeeOf(draft)).isBetween(1L, 200_000L);
      assertThat(draft.notes()).anyMatch(note -> note.contains("capped"));
      land(draft.payload());
    }
    state = state.withPriorityFeeCap(U64.of(700));
    assertThat(priorityFeeOf(draft(payment("1", plainMint, payee)))).isBetween(690L, 700L);

    provider.on("getRecentPrioritizationFees", "{'error':{'code':-32601,'message':'no such'}}");
    Draft without = draft(payment("1", "SOL", payee));
    assertThat(priorityFeeOf(without)).isZero();
    assertThat(without.notes()).singleElement().asString().contains("no priority fee", "no such");
  }

  @Test
  void sparesAPolicysBudget() {
    fund(plainMint);
    addPolicy(new PolicyTerms.SpendingLimit(plainMint, U64.of(5 * TOKEN), 60, List.of()));
    suggestPrices(Long.MAX_VALUE);
    DraftSpec spec = new DraftSpec(payment("1", plainMint, payee), 1, false);
    land(draft(spec).payload());

    state =
        state.withFeeBudget(
            1,
            new FeeBudget(
                U64.of(WALLET_MINIMUM), 60, U64.of(WALLET_MINIMUM - 6000), now.getEpochSecond()));
    Draft again = draft(spec);
    assertThat(instructionsOf(again)).noneMatch(each -> NewTokenAccount.decode(each).isPresent());
    assertThat(priorityFeeOf(again)).isBetween(90L, 100L);
    land(again.payload());
    assertThat(instructionsOf(draft(spec.source())))
        .anyMatch(each -> NewTokenAccount.decode(each).isPresent());
    assertRefused(
        ErrorCode.POLICY_REFUSED,
        () -> draft(new DraftSpec(payment("6", plainMint, payee), 1, false)));
    DraftSpec toNewWallet = new DraftSpec(payment("1", plainMint, newWallet()), 1, false);
    state =
        state.withFeeBudget(1, new FeeBudget(U64.of(SOL), 60, U64.of(SOL), now.getEpochSecond()));
    assertThat(draft(toNewWallet).notes().get(0)).matches("WARNING.*too little left.*");
    assertRefused(ErrorCode.NOT_FOUND, () -> draft(new DraftSpec(spec.source(), 2, false)));
  }

  @Test
  void setsNoBudgetUnderAPolicyThatDoesNotListItsProgram() {
    addPolicy(new PolicyTerms.AllowedPrograms(List.of(Transfer.SYSTEM_PROGRAM)));
    assertThat(instructionsOf(draft(new DraftSpec(payment("1", "SOL", payee), 1, false))))
        .containsExactly(Transfer.ofSol(vault, payee, U64.of(SOL)));
  }

  private long tokensOf(SolanaAddress wallet, SolanaAddress mint) {
    return chain.tokensOf(wallet, mint, TokenProgram.TOKEN_2022);
  }

  /** With what the payee's token account really holds. */
  private String rentNote(SolanaAddress mint, String name) {
    U64 rent = local.balanceOf(TokenProgram.TOKEN_2022.accountOf(payee, mint));
    return "The vault pays %s of rent to open a token account for %s."
        .formatted(Cost.inSol(rent), name);
  }

  private void suggestPrices(long... prices) {
    provider.on(
        "getRecentPrioritizationFees",
        LongStream.of(prices)
            .mapToObj("{'slot':1,'prioritizationFee':%d}"::formatted)
            .collect(Collectors.joining(",", "{'result':[", "]}")));
  }

  /** 1%, and 2% from that epoch. */
  private static byte[] fees(long epoch) {
    ByteWriter config = new ByteWriter().bytes(new byte[72]);
    config.u64(U64.ZERO).u64(U64.MAX).u16(100).u64(U64.of(epoch)).u64(U64.MAX).u16(200);
    return extension(1, config.toBytes());
  }

  private static byte[] append(byte[] data, byte[] more) {
    return new ByteWriter().bytes(data).bytes(more).toBytes();
  }

  private static byte[] overwrite(byte[] data, int at, byte[] with) {
    System.arraycopy(with, 0, data, at, with.length);
    return data;
  }

  private static List<Instruction> instructionsOf(Draft draft) {
    return ((Payload.Solana) draft.payload()).instructions();
  }

  private static TokenTransfer transferIn(Draft draft) {
    return instructionsOf(draft).stream()
        .flatMap(each -> TokenTransfer.decode(each).stream())
        .findFirst()
        .orElseThrow();
  }

  private static long settingIn(Draft draft, ComputeBudget.Setting setting) {
    return instructionsOf(draft).stream()
        .flatMap(each -> ComputeBudget.decode(each).stream())
        .filter(budget -> budget.setting() == setting)
        .findFirst()
        .orElseThrow()
        .value()
        .bits();
  }

  private static long priorityFeeOf(Draft draft) {
    return Cost.of(instructionsOf(draft)).orElseThrow().priorityFee().bits();
  }
}
