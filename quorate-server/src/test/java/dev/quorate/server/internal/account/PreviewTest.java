package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.Balance;
import dev.quorate.client.account.Preview;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.io.internal.Json;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class PreviewTest extends ChainReadingTest {
  private final Payload oneSol = solana(Transfer.ofSol(vault, payee, U64.of(SOL)));
  private final List<Preview.Change> ofOneSol =
      List.of(change(vault, null, -SOL - 5000), change(payee, null, SOL));

  @Test
  void listsWhatTheVaultHoldsWithNamedTokensFirst() {
    assertThat(reader().balances()).containsExactly(new Balance(null, U64.ZERO, 9, false));
    fund(classicMint, feeMint);
    name(AddressBook.Kind.TOKEN, feeMint, "ZED");
    SolanaAddress usual = TokenProgram.SPL_TOKEN.accountOf(vault, classicMint);
    local.setAccount(newWallet(), Transfer.TOKEN_PROGRAM, chain.dataAt(usual));

    assertThat(reader().balances())
        .containsExactly(
            new Balance(null, U64.of(10 * SOL), 9, false),
            new Balance(feeMint, U64.of(1000 * TOKEN), 6, false),
            new Balance(classicMint, U64.of(2000 * TOKEN), 6, false));
  }

  @Test
  void showsTheChangesThatThenHappen() {
    fund(feeMint);
    Payload payload = draft(payment("12.5", feeMint, payee)).payload();
    Preview preview = reader().preview(payload);
    assertThat(provider.calls()).doesNotContain("sendTransaction");
    land(payload);

    assertThat(preview)
        .isEqualTo(
            new Preview(
                Optional.empty(),
                List.of(
                    change(vault, null, chain.balanceOf(vault) - 10 * SOL),
                    change(vault, feeMint, -12_500_000),
                    change(payee, feeMint, 12_375_000)),
                List.of()));
  }

  @Test
  void saysWhyItWouldFail() {
    assertThat(reader().preview(oneSol).error().orElseThrow()).contains("holds no SOL");
    fund(plainMint);
    Payload.Solana tooMuch = (Payload.Solana) draft(payment("1001", plainMint, payee)).payload();
    Preview preview =
        reader().preview(new Payload.Batch(List.of((Payload.Solana) oneSol, tooMuch)));

    assertThat(preview.error().orElseThrow())
        .startsWith("in part 2, at step 3, there is too little of the token");
    assertThat(preview.changes()).isEmpty();
    assertRefused(
        ErrorCode.INVALID_INPUT, () -> reader().preview(new Payload.Statement(Blob.fromHex("00"))));
  }

  @Test
  void namesTheOwnerOfATokenAccountThatTheBytesDoNotShow() {
    fund(classicMint);
    SolanaAddress held = local.airdropTokens(payee, classicMint, 0);
    chain.advance(2);
    name(AddressBook.Kind.PAYEE, payee, "Supplier");

    assertThat(
            reader()
                .preview(solana(Transfer.ofToken(vault, payee, classicMint, U64.of(5), 6)))
                .notes())
        .containsExactly(
            "Token account %s belongs to %s (\"Supplier\" in the address book)."
                .formatted(held, payee));
  }

  @Test
  void warnsOfEachHandover() {
    fund(classicMint);
    SolanaAddress held = TokenProgram.SPL_TOKEN.accountOf(vault, classicMint);
    Instruction.Account self = new Instruction.Account(vault, true, true);
    List<Instruction.Account> owned = List.of(new Instruction.Account(held, false, true), self);
    Function<Integer, Instruction> setAuthority =
        kind ->
            call(
                Transfer.TOKEN_PROGRAM,
                owned,
                new ByteWriter().u8(6).u8(kind).u8(1).bytes(payee.bytes()));
    Instruction approve =
        call(
            Transfer.TOKEN_PROGRAM,
            List.of(owned.get(0), new Instruction.Account(payee, false, false), self),
            new ByteWriter().u8(4).u64(U64.of(5)));
    Map.of(
            setAuthority.apply(2),
            "hands the vault's token account " + held + " over to " + payee,
            setAuthority.apply(3),
            "lets " + payee + " close",
            approve,
            "lets " + payee + " spend",
            call(
                Transfer.SYSTEM_PROGRAM,
                List.of(self),
                new ByteWriter().u32(1).bytes(payee.bytes())),
            "hands the vault itself",
            call(Transfer.SYSTEM_PROGRAM, List.of(self), new ByteWriter().u32(8).u64(U64.of(1))),
            "stores data in the vault")
        .forEach(
            (instruction, warning) ->
                assertThat(reader().preview(solana(instruction)).notes())
                    .singleElement()
                    .asString()
                    .startsWith("WARNING: This " + warning));

    land(solana(approve, setAuthority.apply(3)));
    assertThat(reader().preview(draft(payment("1", classicMint, payee)).payload()).notes())
        .as("what was handed over before is not this payment's doing")
        .isEmpty();
  }

  @Test
  void doesNotTakeSomebodyElsesDepositForTheTransactionsDoing() {
    fund();
    depositDuringSimulations(vault, 1);
    assertThat(reader().preview(oneSol).changes()).isEqualTo(ofOneSol);

    depositDuringSimulations(payee, 1);
    Preview busyPayee = reader().preview(oneSol);
    assertThat(busyPayee.changes()).containsExactly(ofOneSol.get(0));
    assertThat(busyPayee.notes()).singleElement().asString().contains("Not shown", "" + payee);

    depositDuringSimulations(vault, 99);
    assertThat(assertRefused(ErrorCode.RPC_UNAVAILABLE, () -> reader().preview(oneSol)))
        .hasMessageContaining("kept changing");
  }

  @Test
  void refusesAnswersThatAreOlderOrIncomplete() {
    fund();
    List<Consumer<JsonNode>> lies =
        List.of(
            result -> ((ObjectNode) result.get("context")).put("slot", 1),
            result -> ((ObjectNode) result.get("value")).putNull("accounts"),
            result -> ((ObjectNode) result.get("value")).remove("err"),
            result -> ((ArrayNode) result.at("/value/accounts")).remove(1));
    for (Consumer<JsonNode> lie : lies) {
      falsify("simulateTransaction", lie);
      assertRefused(ErrorCode.RPC_UNAVAILABLE, () -> reader().preview(oneSol));
    }
  }

  @Test
  void warnsOfANodeThatIsFarBehind() {
    fund();
    now = now.plus(Duration.ofDays(30));
    assertThat(reader().preview(oneSol).notes())
        .singleElement()
        .asString()
        .matches("WARNING: The node's newest block is 4\\d{4} minutes old.*");
  }

  @Test
  void keepsTheNodesKeysAndControlCharactersOutOfItsWords() {
    String hostile = "%s %s \\u001b[2J\\nWARNING".formatted(provider.url(), RpcProvider.HEADER_KEY);
    falsify(
        "simulateTransaction",
        result ->
            ((ObjectNode) result.get("value")).set("logs", Json.parse("[\"" + hostile + "\"]")));
    String failure = reader().preview(oneSol).error().orElseThrow();
    provider.on("getMultipleAccounts", "{'error':{'code':1,'message':'" + hostile + "'}}");
    String outage = assertRefused(ErrorCode.RPC_UNAVAILABLE, reader()::balances).getMessage();
    provider.close();
    String absent =
        assertRefused(ErrorCode.RPC_UNAVAILABLE, () -> draft(payment("1", "SOL", payee)))
            .getMessage();

    assertThat(List.of(failure, outage))
        .allMatch(text -> text.contains("\\u001b[2J\\u000aWARNING"));
    assertThat(failure + outage + absent)
        .doesNotContain(RpcProvider.URL_KEY, RpcProvider.HEADER_KEY, "127.0.0.1", "\n");
  }

  private void depositDuringSimulations(SolanaAddress to, int times) {
    AtomicInteger left = new AtomicInteger(times);
    provider.on(
        "simulateTransaction",
        (call, upstream) -> {
          if (left.getAndDecrement() > 0) {
            local.airdrop(to, SOL);
            chain.advance(2);
          }
          return upstream.apply(call);
        });
  }

  private static Instruction call(
      SolanaAddress program, List<Instruction.Account> accounts, ByteWriter data) {
    return new Instruction(program, accounts, Blob.fromBytes(data.toBytes()));
  }

  private static Payload solana(Instruction... instructions) {
    return new Payload.Solana(List.of(instructions));
  }

  private static Preview.Change change(SolanaAddress owner, SolanaAddress mint, long delta) {
    return new Preview.Change(owner, mint, BigInteger.valueOf(delta), mint == null ? 9 : 6);
  }
}
