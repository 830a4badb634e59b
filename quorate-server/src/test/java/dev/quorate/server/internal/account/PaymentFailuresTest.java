package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Execution;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.core.solana.internal.TokenTransfer;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.testing.Api;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;

/** A payment that does not go through says so and says why, and a repeat is warned of. */
class PaymentFailuresTest extends PaymentTest {
  @Test
  void aPaymentThatWouldFailStaysApprovedSaysWhyAndIsNotPaidByLookingAtIt() {
    Operation.Execute tooMuch = approved(payment(11 * SOL));

    assertThat(team.refuses(ErrorCode.SIMULATION_FAILED, signed(0, tooMuch, 0)))
        .hasMessageContainingAll("at step 1, there is too little SOL to send", "need 11000000000");
    assertThat(statusOf(tooMuch)).isEqualTo(Status.APPROVED);
    assertThat(auditLog()).contains("too little SOL").doesNotContain("vault signature");

    chain.fund(vault, 5 * SOL);
    assertRefused(ErrorCode.INVALID_STATE, () -> client.execution(NAME, 0, tooMuch.index()));
    client.send(signed(0, cancellation(tooMuch), 0));
    client.send(signed(0, cancellation(tooMuch), 1));
    assertThat(statusOf(tooMuch)).isEqualTo(Status.CANCELLED);
    assertThat(provider.callsTo("sendTransaction")).isZero();
  }

  @Test
  void theCommonFailuresAreSaidInWords() {
    SolanaAddress nowhere = new SolanaAddress(hash("nowhere"));
    Map.of(
            payment(1).instructions().get(0),
            "less SOL than Solana's minimum balance",
            Transfer.ofToken(vault, payee, nowhere, U64.of(1), 0),
            "a token account or the mint does not exist",
            new Instruction(nowhere, List.of(), Blob.fromHex("")),
            "it calls a")
        .forEach(
            (instruction, words) -> {
              Operation sync = team.sync(new Payload.Solana(List.of(instruction)));
              assertThat(team.refuses(ErrorCode.SIMULATION_FAILED, signed(0, sync, 0, 1)))
                  .hasMessageContaining(words);
            });
  }

  @Test
  void aRefusalAfterSigningReachesTheReplyAndTheLogAndOutlivesTheExpiry() {
    provider.dropSends();
    Operation.Execute second = approved(payment(7 * SOL));
    Execution first =
        client.send(signed(0, team.sync(payment(6 * SOL)), 0, 1)).execution().orElseThrow();
    // The first payment lands between the second's simulation and its sending.
    provider.on(
        "sendTransaction",
        (call, upstream) -> {
          if (!call.at("/params/0").asText().equals(base64(first))) {
            chain.rpc.send(SolanaTransaction.fromBytes(first.bytes().toBytes()), 0);
            chain.advance(2);
            return upstream.apply(call);
          }
          return Json.object().put("result", "dropped");
        });

    JsonNode reply =
        new Api(node.admin())
            .post(
                "/v1/accounts/treasury/operations",
                Json.compact(RequestJson.write(signed(0, second, 0))))
            .json();

    assertThat(reply.at("/execution/state").asText()).as(reply.toString()).isEqualTo("SIGNED");
    assertThat(reply.at("/execution/reason").asText()).contains("refused it", "too little SOL");
    assertThat(auditLog()).contains("is SIGNED: the node refused it");
    chain.expireSent();
    assertThat(lookAt(second)).isEqualTo(State.EXPIRED);
    assertThat(reportOn(second).reason().orElseThrow()).contains("too little SOL");
    assertThat(chain.balanceOf(payee)).isEqualTo(6 * SOL);
  }

  @Test
  void aPaymentThatFailsInItsBlockIsFailedForGood() {
    provider.dropSends();
    List<Operation.Execute> both = List.of(pay(payment(6 * SOL)), pay(payment(7 * SOL)));
    provider.skipPreflight();
    eventually(
        "both are in a block",
        () -> {
          chain.advance(2);
          return chain.balanceOf(vault) + chain.balanceOf(payee) == 10 * SOL - 2 * 5000;
        });
    chain.finalizeSent();

    assertThat(both.stream().map(this::lookAt))
        .containsExactlyInAnyOrder(State.LANDED, State.FAILED);
    Operation.Execute failed = both.get(chain.balanceOf(payee) == 6 * SOL ? 1 : 0);
    assertThat(reportOn(failed).reason().orElseThrow()).contains("too little SOL");
    assertThat(client.execution(NAME, 0, failed.index()).status())
        .isEqualTo(Execution.Status.FAILED);
    assertThat(warningsAbout(failed.payload())).isEmpty();
    team.refuses(ErrorCode.INVALID_STATE, signed(0, failed, 0));
  }

  @Test
  void onlyAQuorumMakesTheServerCallTheNodeWhoseOutageCostsNothingAndShowsNoKey() {
    Operation.Sync sync = team.sync(payment(SOL));
    team.refuses(ErrorCode.QUORUM_NOT_MET, signed(0, sync, 0));
    team.refuses(ErrorCode.INVALID_INPUT, team.signed(sync, team.people));
    assertThat(provider.calls()).isEmpty();

    AccountRequest request = signed(0, sync, 0, 1);
    provider.on(
        "simulateTransaction",
        "{'error':{'code':-32001,'message':'no credit left for %s or %s at %s'}}"
            .formatted(RpcProvider.URL_KEY, RpcProvider.HEADER_KEY, provider.url()));
    Refusal outage = team.refuses(ErrorCode.RPC_UNAVAILABLE, request);
    for (String shown : List.of(outage.getMessage(), auditLog())) {
      assertThat(shown)
          .contains("no credit left")
          .doesNotContain(RpcProvider.URL_KEY, RpcProvider.HEADER_KEY, "127.0.0.1:");
    }
    assertThat(node.config().toString()).doesNotContain(RpcProvider.URL_KEY);

    provider.behave();
    assertThat(client.send(request).execution().orElseThrow().status())
        .isEqualTo(Execution.Status.SENT);
  }

  @Test
  void votersAreWarnedOfARecentPaymentEvenUnderAnotherFeeButNotOfItself() {
    Operation.Execute paid = pay(payment(SOL));
    Instruction price =
        new Instruction(ComputeBudget.PROGRAM, List.of(), Blob.fromHex("030100000000000000"));
    Payload repeat = new Payload.Solana(List.of(price, payment(SOL).instructions().get(0)));

    assertThat(warningsAbout(repeat)).singleElement().asString().contains("may have been paid");
    chain.finalizeSent();
    lookAt(paid);
    Operation.Execute second = approved(repeat);
    assertThat(client.warnings(AccountRequest.of(NAME, 0, Team.approval(second))))
        .singleElement()
        .asString()
        .contains("repeats transaction 1, which was paid at");
    assertThat(client.warnings(AccountRequest.of(NAME, 0, paid))).isEmpty();
    assertThat(warningsAbout(payment(SOL + 1))).isEmpty();
    client.send(signed(0, cancellation(second), 0));
    client.send(signed(0, cancellation(second), 1));
    clock.advance(Duration.ofDays(8));
    assertThat(warningsAbout(repeat)).isEmpty();
  }

  @Test
  void votersAreWarnedOfAnEarlierProposalForAsLongAsItCouldBePaidToo() {
    Operation.Execute first = team.propose(0, payment(SOL), team.people.subList(0, 1));
    Operation.Execute second = approved(payment(SOL));

    assertThat(client.warnings(AccountRequest.of(NAME, 0, Team.approval(first)))).isEmpty();
    assertThat(client.warnings(AccountRequest.of(NAME, 0, second)))
        .containsExactly("This repeats transaction 1, which is still open. Both could be paid.");
    assertThat(warningsAbout(payment(SOL))).hasSize(2);
    assertThat(warningsAbout(payment(SOL + 1))).isEmpty();

    client.send(signed(0, team.change(new SettingsAction.SetThreshold(1)), 0, 1));
    assertThat(warningsAbout(payment(SOL))).isEmpty();
  }

  @Test
  void aRepeatOfAToken2022PaymentIsWarnedOfWhateverItsMemoAndStatedFee() {
    TokenProgram program = TokenProgram.TOKEN_2022;
    SolanaAddress mint = chain.local().testTokens().get(2);
    chain.local().airdropTokens(vault, mint, 1000);
    LongFunction<TokenTransfer> transfer =
        amount -> TokenTransfer.between(program, vault, payee, mint, U64.of(amount), 6);
    Instruction creation = new NewTokenAccount(vault, payee, mint, program).toInstruction();
    Function<TokenTransfer, Payload> again =
        each ->
            new Payload.Solana(List.of(new Memo("again").toInstruction(), each.toInstruction()));

    pay(
        new Payload.Solana(
            List.of(creation, transfer.apply(500).withFee(U64.of(5)).toInstruction())));

    assertThat(warningsAbout(again.apply(transfer.apply(500))))
        .singleElement()
        .asString()
        .contains("repeats transaction 1");
    assertThat(warningsAbout(again.apply(transfer.apply(501)))).isEmpty();
  }

  private static String base64(Execution execution) {
    return Base64.getEncoder().encodeToString(execution.bytes().toBytes());
  }
}
