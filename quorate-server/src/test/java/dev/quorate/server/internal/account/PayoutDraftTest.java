package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.BadRows;
import dev.quorate.client.account.internal.solana.DraftCheck;
import dev.quorate.client.account.internal.solana.DraftSpec;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PayoutDraftTest extends ChainReadingTest {
  @Test
  void paysEachRowInItsOwnAssetWithItsMemo() {
    fund(classicMint, feeMint);
    SolanaAddress other = newWallet();
    name(AddressBook.Kind.PAYEE, other, "Design studio");
    String csv =
        "March\nwallet;amount;asset;memo\n%s;1,5;SOL;rent\nDesign studio;20;;invoice 7\n%s;3;%s;\n"
            .formatted(payee, payee, classicMint);
    Draft draft = draft(payout(csv, feeMint));
    land(draft.payload());

    assertThat(draft.payload()).isInstanceOf(Payload.Solana.class);
    assertThat(draft.rows())
        .containsExactly(new Draft.Row(3, 0), new Draft.Row(4, 0), new Draft.Row(5, 0));
    assertThat(chain.balanceOf(payee)).isEqualTo(3 * SOL / 2);
    assertThat(chain.tokensOf(other, feeMint, TokenProgram.TOKEN_2022)).isEqualTo(19_800_000);
    assertThat(chain.tokensOf(payee, classicMint, TokenProgram.SPL_TOKEN)).isEqualTo(3 * TOKEN);
  }

  @Test
  void fillsEachTransaction() {
    Map.of("SOL", 20, classicMint, 9, feeMint, 8)
        .forEach(
            (asset, most) ->
                assertThat(draft(payout(rows(21, "1"), asset)).rows())
                    .filteredOn(row -> row.part() == 0)
                    .hasSize(most));
  }

  @Test
  void refusesEveryBadRowAtOnce() {
    SolanaAddress offCurve = payee.derive().address();
    String csv =
        String.join(
            "\n",
            "wallet,amount,asset",
            payee + ",1,",
            "nobody,1,",
            payee + ",1.0000001,",
            payee + ",1,DOGE",
            feeMint + ",1,",
            offCurve + ",1,",
            payee + ",0.0001,SOL",
            payee + ",-1,");
    Refusal refusal = refusalOf(payout(csv, plainMint));

    assertThat(refusal)
        .hasMessageStartingWith("row 3: the payee")
        .hasMessageEndingWith("And 4 more");
    assertThat(refusal.facts()).containsEntry("allow_program_address", "true");
    assertThat(BadRows.spelledOut(refusal).getMessage().lines())
        .zipSatisfy(
            List.of(
                "7 rows cannot be paid:",
                "row 3: .*\"nobody\".*",
                "row 4: .*decimal places.*",
                "row 5: .*\"DOGE\".*",
                "row 6: .*mint, not a wallet",
                "row 7: .*off the curve.*",
                "row 8: .*holds no SOL yet.*",
                "row 9: the amount .*negative.*"),
            (line, pattern) -> assertThat(line).matches(pattern));
  }

  @Test
  void blamesNoRowForAnOutage() {
    provider.on("getEpochInfo", "{'result':null}");
    assertRefused(ErrorCode.RPC_UNAVAILABLE, () -> draft(payout(rows(2, "1"), feeMint)));
  }

  @Test
  void paysEqualRowsEachOnceThoughTheyFillEqualParts() {
    fund(plainMint);
    Draft draft = draft(payout((payee + ",0.01\n").repeat(130), "SOL"));
    land(draft.payload());
    Draft tokens = draft(payout((payee + ",1\n").repeat(100), plainMint));
    BigInteger previewed = reader().preview(tokens.payload()).changes().get(0).delta();
    long before = chain.balanceOf(vault);
    land(tokens.payload());

    assertThat(partsOf(draft.payload())).hasSize(3);
    assertThat(chain.balanceOf(payee)).isEqualTo(130 * SOL / 100);
    assertThat(chain.tokensOf(payee, plainMint, TokenProgram.TOKEN_2022)).isEqualTo(100 * TOKEN);
    assertThat(previewed).as("the rent counts once").isEqualTo(chain.balanceOf(vault) - before);
    assertThat(draft.notes())
        .hasSize(21)
        .startsWith("WARNING: Rows 1 and 2 both pay 0.01 SOL to " + payee + ". Each will be paid.")
        .endsWith("There are 109 more like these.");
  }

  @Test
  void keepsWithinTheRuntimesLimitOnCallsWhenTokenAccountsWereSentSol() {
    fund(plainMint);
    List<SolanaAddress> wallets = Stream.generate(ChainReadingTest::newWallet).limit(9).toList();
    wallets.forEach(
        each -> local.airdrop(TokenProgram.TOKEN_2022.accountOf(each, plainMint), 900_000));
    chain.advance(2);
    String csv = wallets.stream().map(each -> each + ",1\n").collect(Collectors.joining());

    land(draft(payout(csv, plainMint)).payload());
    assertThat(wallets)
        .map(each -> chain.tokensOf(each, plainMint, TokenProgram.TOKEN_2022))
        .containsOnly(TOKEN);
  }

  @Test
  void comparesTheTotalsWithTheBalances() {
    fund(plainMint);
    name(AddressBook.Kind.TOKEN, plainMint, "TEST");
    Draft tokens = draft(payout(rows(12, "100"), "TEST"));
    Draft sol = draft(payout(rows(30, "0.4"), "SOL"));

    assertThat(tokens.notes())
        .contains("WARNING: The vault holds 1000 TEST, and this needs 1200 TEST.");
    assertThat(reader().preview(tokens.payload()).error())
        .contains(
            "not every part can be paid: the vault holds 1000 TEST, and this needs 1200 TEST");
    String tooLittleSol = "vault holds 10 SOL, and this needs 12.00001 SOL with fees and rent";
    assertThat(sol.notes()).containsExactly("WARNING: The " + tooLittleSol + ".");
    assertThat(reader().preview(sol.payload()).error().orElseThrow()).endsWith(tooLittleSol);
  }

  @Test
  void refusesMoreThanABatchHolds() {
    String withMemos = (payee + ",1,SOL," + "x".repeat(256) + "\n").repeat(301);
    assertThat(
            assertRefused(
                ErrorCode.TOO_LARGE,
                () -> draft(payout("wallet,amount,asset,memo\n" + withMemos, "SOL"))))
        .hasMessageContaining("101 transactions")
        .hasMessageEndingWith("before row 302");
    assertThat(
            assertRefused(
                ErrorCode.TOO_LARGE, () -> draft(payout((payee + ",1\n").repeat(2001), "SOL"))))
        .hasMessageContaining("2000 rows");
  }

  @Test
  void theClientRefusesADraftThatDiffersFromWhatItAskedFor() {
    String csv = "wallet,amount,memo\n%s,1,a\n%s,2,\n".formatted(payee, newWallet());
    DraftSpec asked = new DraftSpec(payout(csv, plainMint), 0, false);
    Draft honest = draft(asked);
    List<Instruction> steps = ((Payload.Solana) honest.payload()).instructions();
    Instruction opening =
        new NewTokenAccount(vault, newWallet(), plainMint, TokenProgram.TOKEN_2022).toInstruction();

    List<Draft> forged = new ArrayList<>();
    for (String other :
        List.of(
            csv.replace(",2,", ",3,"),
            csv.replace(",1,a", ",1,b"),
            csv.replace(",1,a", ",1,"),
            csv.replace(",2,", ",2,b"),
            csv.replace("" + payee, "" + newWallet()),
            csv.replaceFirst(".*,2,\n", ""),
            csv + payee + ",1,\n")) {
      forged.add(new Draft(draft(payout(other, plainMint)).payload(), honest.rows(), List.of()));
    }
    forged.add(draft(payout(csv, feeMint)));
    forged.add(draft(payout(csv, "SOL")));
    for (Instruction extra : List.of(Transfer.ofSol(vault, payee, U64.of(1)), opening)) {
      for (int at = 0; at <= steps.size(); at++) {
        List<Instruction> more = new ArrayList<>(steps);
        more.add(at, extra);
        forged.add(new Draft(new Payload.Solana(more), honest.rows(), List.of()));
      }
    }
    forged.add(
        new Draft(honest.payload(), List.of(new Draft.Row(3, 0), new Draft.Row(2, 0)), List.of()));
    forged.add(new Draft(new Payload.Statement(Blob.fromHex("00")), honest.rows(), List.of()));

    forged.forEach(
        draft ->
            assertRefused(
                ErrorCode.INVALID_STATE, () -> DraftCheck.requireAsAsked(draft, asked, state)));
  }

  private static String rows(int count, String amount) {
    return Stream.generate(() -> newWallet() + "," + amount + "\n")
        .limit(count)
        .collect(Collectors.joining());
  }
}
