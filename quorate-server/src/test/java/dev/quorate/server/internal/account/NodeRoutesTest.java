package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountPins;
import dev.quorate.client.account.Balance;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.DraftRequest;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.Preview;
import dev.quorate.client.account.internal.solana.DraftJson;
import dev.quorate.client.account.internal.solana.DraftSpec;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Balances, drafts and previews through the server and the SDK. */
class NodeRoutesTest extends PaymentTest {
  private static final int ROWS = 200;

  @Test
  void paysTwoHundredNewWalletsInToken2022OnOneDecision() {
    SolanaAddress mint = chain.local().testTokens().get(1);
    chain.local().airdropTokens(vault, mint, 30_000_000_000L);
    chain.advance(2);
    List<SolanaAddress> wallets = Stream.generate(ChainReadingTest::newWallet).limit(ROWS).toList();
    String csv =
        IntStream.range(0, ROWS)
            .mapToObj(i -> wallets.get(i) + ";" + i + ",5\n")
            .collect(Collectors.joining("", "wallet;amount\n", ""));

    Draft draft = client.draft(NAME, DraftRequest.payout(csv.getBytes(UTF_8)).withAsset("" + mint));
    assertThat(provider.calls()).hasSizeLessThan(10);
    List<Payload.Solana> parts = ((Payload.Batch) draft.payload()).parts();
    assertThat(parts).as("nine rows fill 1,232 bytes").hasSize(23);
    assertThat(draft.rows()).hasSize(ROWS).endsWith(new Draft.Row(ROWS + 1, 22));
    Preview preview = client.preview(NAME, draft.payload());
    assertThat(preview.error()).isEmpty();
    assertThat(preview.changes()).hasSize(2 + ROWS);

    long index = pay(draft.payload()).index().bits();
    eventually(
        "every part lands",
        () -> {
          chain.advance(11);
          return LongStream.rangeClosed(1, parts.size())
              .mapToObj(part -> client.executionReport(NAME, 0, U64.of(index + part)).orElseThrow())
              .allMatch(report -> report.state() == ExecutionReport.State.LANDED);
        });
    for (int i = 0; i < ROWS; i++) {
      assertThat(chain.tokensOf(wallets.get(i), mint, TokenProgram.TOKEN_2022))
          .isEqualTo(i * 1_000_000L + 500_000);
    }
    assertThat(client.balances(NAME))
        .containsExactly(
            new Balance(
                null, U64.of(10 * SOL + preview.changes().get(0).delta().longValue()), 9, false),
            new Balance(mint, U64.of(10_000_000_000L), 6, false));
  }

  @Test
  void asksTheNodeNothingForACallerOutOfScopeOrOverItsLimit() throws IOException {
    Path config = node.folder().resolve(Config.FILE_NAME);
    Files.writeString(
        config,
        Files.readString(config)
            .replaceFirst("(?m)^per_second = 0", "per_second = 1")
            .replace("burst = 400", "burst = 3"));
    Node limited = secondInstance(node);
    AccountClient outsider =
        new AccountClient(node.caller("outsider", false, Set.of("vault:other"), Role.values()));
    Api reader =
        new Api(limited.here(node.caller("reader", false, Set.of("vault:" + NAME), Role.READER)));
    String path = "/v1/accounts/" + NAME;
    String draft =
        Json.compact(
            DraftJson.write(new DraftSpec(ChainReadingTest.payment("1", "SOL", payee), 0, false)));
    String preview = "{\"payload\":\"" + Hex.encode(payment(SOL).toBytes()) + "\"}";
    for (int i = 0; i < 3; i++) {
      reader.get(path + "/balances").ok();
      reader.post(path + "/previews", preview).ok();
    }
    int calls = provider.calls().size();

    reader.get(path + "/balances").refused(ErrorCode.RATE_LIMITED);
    reader.post(path + "/drafts", draft).refused(ErrorCode.RATE_LIMITED);
    reader.post(path + "/previews", preview).refused(ErrorCode.RATE_LIMITED);
    assertRefused(ErrorCode.FORBIDDEN, () -> outsider.balances(NAME));
    assertRefused(ErrorCode.FORBIDDEN, () -> outsider.preview(NAME, payment(SOL)));
    new Api(node.caller("other", false, Set.of("vault:other"), Role.values()))
        .post(path + "/drafts", draft)
        .refused(ErrorCode.FORBIDDEN);
    assertThat(provider.calls()).hasSize(calls);

    // Four parts, or 4 kB of rows, take the whole burst.
    AccountClient heavy =
        new AccountClient(limited.here(node.caller("heavy", Role.READER)), AccountPins.inMemory());
    Payload batch = new Payload.Batch(LongStream.of(1, 2, 3, 4).mapToObj(this::payment).toList());
    heavy.preview(NAME, batch);
    assertRefused(ErrorCode.RATE_LIMITED, () -> heavy.preview(NAME, payment(SOL)));
    clock.advance(Duration.ofSeconds(3));
    byte[] csv = ("wallet,amount\n" + (payee + ",1\n").repeat(100)).getBytes(UTF_8);
    heavy.draft(NAME, DraftRequest.payout(csv).withAsset("SOL"));
    assertRefused(ErrorCode.RATE_LIMITED, () -> heavy.preview(NAME, payment(SOL)));
  }

  @Test
  void carriesEveryOptionAndEveryBadRow() {
    SolanaAddress otherVault = payee.derive().address();
    DraftRequest one = DraftRequest.payment("1,250", "SOL", "" + otherVault).withMemo("März");
    assertRefused(ErrorCode.INVALID_INPUT, () -> client.draft(NAME, one.withDecimalMark(',')));
    assertRefused(ErrorCode.NOT_FOUND, () -> client.draft(NAME, one.underPolicy(1)));
    Draft draft = client.draft(NAME, one.withDecimalMark(',').allowingProgramAddress());
    assertThat(((Payload.Solana) draft.payload()).instructions())
        .endsWith(
            new Memo("März").toInstruction(),
            Transfer.ofSol(vault, otherVault, U64.of(1_250_000_000)));

    byte[] csv = ("wallet,amount\n" + "nobody,1\n".repeat(ROWS)).getBytes(UTF_8);
    Refusal refusal =
        assertRefused(
            ErrorCode.INVALID_INPUT,
            () -> client.draft(NAME, DraftRequest.payout(csv).withAsset("SOL")));
    assertThat(refusal.getMessage().lines())
        .hasSize(1 + ROWS)
        .last()
        .asString()
        .startsWith("row 201: ");
    assertThat(provider.calls()).doesNotContain("sendTransaction");
    assertThat(team.state().settings().transactionIndex()).isEqualTo(U64.ZERO);
  }
}
