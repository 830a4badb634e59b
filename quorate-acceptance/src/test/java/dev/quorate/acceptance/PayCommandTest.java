package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.io.internal.Value;
import dev.quorate.testbed.internal.ChainFault;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class PayCommandTest extends TreasuryTest {
  @Test
  void enoughKeysPayInOneCommand() {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();

    Program.Result paid = runToTheEnd("pay", "1.5 SOL --to %s --memo rent" + TWO_KEYS, payee).ok();

    assertThat(paid.err())
        .containsSubsequence(
            "Pay 1.5 SOL to " + payee,
            "From the node's simulation",
            payee + " gains 1.5 SOL",
            "Signing as finance, ops.")
        .contains("\"rent\"");
    assertThat(paid.out()).contains("Transaction 1: LANDED", "/tx/", "cluster=custom");
    assertThat(lamportsOf(payee)).isEqualTo(1_500_000_000L);
    assertThat(run("pay", "1.5 SOL --to %s --key ops.key", payee).fails(2, "--yes").err())
        .contains("WARNING, from the server: This repeats transaction 1");
  }

  @Test
  void theNextApproverIsToldTheCommandThatLandsIt() {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();
    SolanaAddress mint = chain.testTokens().get(1);
    run("add-token", "TEST %s" + TWO_KEYS, mint).ok();
    run("add-payee", "studio %s" + TWO_KEYS, payee).ok();
    airdrop("100 TEST").ok();

    String proposed = run("pay", "12.5 test --to Studio --key finance.key --yes").ok().out();

    assertThat(proposed)
        .containsSubsequence(
            "Transaction 3: WAITING",
            "Approved by finance. It needs 1 more, from founder or ops.",
            "quorate account approve " + account + " 3 --key KEY_FILE --data dev");
    run("approve", "3 --key finance.key --yes").fails(1, "approved by finance already");
    run("approve", "3 --key stranger.key --yes").fails(1, "the key in stranger.key is neither");
    JsonNode landed = runToTheEnd("approve", "3 --key ops.key --yes --json").json();
    assertThat(landed.get("outcome").asText()).isEqualTo("LANDED");
    assertThat(landed.at("/payments/0/name").asText()).isEqualTo("studio");
    assertThat(tokensOf(payee, mint)).isEqualTo(12_500_000);
    assertThat(run("balance", "").ok().out())
        .containsPattern("87.5 +TEST +" + mint)
        .contains("Deposit address: " + vault);
    run("approve", "3 --key founder.key --yes").fails(1, "since it is LANDED");
  }

  @Test
  void aTerminalIsAskedOnceHoweverManyRequestsThereAre() throws IOException {
    Program.need("script");
    createTreasury("--threshold 3");
    String pay =
        "'%s' account pay %s 1 SOL --to %s --key finance.key --key ops.key --data dev"
            .formatted(Program.ROOT.resolve("quorate"), account, newWallet());
    write("pay.sh", pay);

    assertThat(atATerminal("no").out()).contains("nothing was signed");
    assertNothingWasProposed();
    assertThat(atATerminal("yes").ok().out())
        .containsOnlyOnce("Sign this?")
        .contains("Approved by finance, ops. It needs 1 more, from founder.");
  }

  @Test
  void aLastApprovalThatCannotExecuteStillCountsAndSaysWhy() {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();
    run("pay", "80 SOL --to %s --key finance.key --yes", payee).ok();
    runToTheEnd("pay", "50 SOL --to %s" + TWO_KEYS, newWallet()).ok();

    Program.Result approved = run("approve", "1 --key ops.key --yes");

    assertThat(approved.exit()).isEqualTo(1);
    assertThat(approved.err()).contains("WARNING: it would fail now");
    assertThat(approved.out())
        .containsSubsequence(
            "APPROVED", "could not be executed", "too little SOL", "account execute");
    airdrop("50").ok();
    run("execute", "1 --key founder.key --yes").ok();
    runToTheEnd("status", "1 --wait 3m").ok();
    assertThat(lamportsOf(payee)).isEqualTo(80_000_000_000L);
  }

  @Test
  void aTimeLockLeavesThePaymentApprovedAndSaysUntilWhen() {
    createTreasury("--threshold 2 --time-lock 1h");

    assertThat(run("pay", "1 SOL --to %s" + TWO_KEYS, newWallet()).ok().out())
        .containsSubsequence("APPROVED", "The time lock ends at 20", "account execute");
  }

  @Test
  void aPaymentOnItsWayHasAnExitCodeOfItsOwnAndAnExpiredOneRunsAgain() {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();
    chain.add(ChainFault.drop());

    Program.Result sent = run("pay", "2 SOL --to %s --wait 0" + TWO_KEYS, payee);
    assertThat(sent.exit()).isEqualTo(3);
    assertThat(sent.out()).contains("Do not pay it again", "account status " + account + " 1");
    run("retry", "1 --key ops.key --yes").fails(1, "nothing of transaction 1 has expired");

    Program.Result expired = runAdvancing(200, "status", "1 --wait 3m");
    assertThat(expired.exit()).isEqualTo(1);
    assertThat(expired.out()).contains("EXPIRED, and nothing was paid", "account retry");
    chain.clearFaults();
    runToTheEnd("retry", "1 --key ops.key --yes").ok();
    assertThat(lamportsOf(payee)).isEqualTo(2_000_000_000L);
  }

  @Test
  void aPolicysSignerPaysWithinItsLimitAndTheHistoryHasIt() throws IOException {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();
    write(
        "policy.json",
        "{'settings': [{'create_policy': {'threshold': 1, 'signers': ['%s'], 'spending_limit': {'amount': 3000000000, 'period_seconds': 86400}}}]}"
            .formatted(addressOf("stranger.key"))
            .replace('\'', '"'));
    run("sync", "policy.json" + TWO_KEYS).ok();
    String pay = "2 SOL --to " + payee + " --policy 1 --key stranger.key --yes";

    runToTheEnd("pay", pay).ok();
    run("pay", pay).fails(1, "policy_refused");
    run("pay", pay.replace("2 SOL", "4 SOL")).fails(1, "policy 1 allows at most 3 SOL every day");

    assertThat(lamportsOf(payee)).isEqualTo(2_000_000_000L);
    assertThat(run("history", "").ok().out()).contains("Transaction 1 of policy 1: LANDED");

    write("end.json", "{\"settings\": [{\"remove_policy\": 1}]}");
    run("sync", "end.json" + TWO_KEYS).ok();
    assertThat(run("history", "--csv " + account + ".csv").ok().err())
        .contains("leaves out what was paid under a removed policy");
    run("status", "1 --policy 1").fails(3, "does not say whether it was paid");
  }

  @Test
  void whatCannotBePaidAsTypedIsRefusedWithItsCause() {
    createTreasury("--threshold 2");
    String to = " --to " + newWallet() + TWO_KEYS;
    SolanaAddress program = Transfer.TOKEN_PROGRAM.derive(new byte[] {1}).address();

    run("pay", "1.250 SOL" + to).fails(1, "--decimal-mark");
    run("pay", "0 SOL" + to).fails(1, "above zero");
    run("pay", "0.0000000001 SOL" + to).fails(1, "9 decimal places");
    run("pay", "1 DOGE" + to).fails(1, "address book");
    run("pay", "1000 SOL" + to).fails(1, "SOL");
    run("pay", "1 SOL --to nobody" + TWO_KEYS).fails(1, "nobody");
    run("pay", "1 SOL --to " + program + TWO_KEYS).fails(1, "--allow-program-address");
    run("pay", "1 SOL --to " + program).fails(2, "give a --key");
    chain.add(ChainFault.unavailable());
    run("pay", "1 SOL" + to).fails(1, "rpc_unavailable");
    run("balance", "").fails(1, "rpc_unavailable");
    chain.clearFaults();
    assertNothingWasProposed();

    runToTheEnd(
            "pay",
            "1.250 SOL --decimal-mark point --allow-program-address --to " + program + TWO_KEYS)
        .ok();
    assertThat(lamportsOf(program)).isEqualTo(1_250_000_000L);
  }

  @Test
  void aDraftThatDiffersFromWhatWasTypedGetsNoProof() throws IOException {
    createTreasury("--threshold 2");
    SolanaAddress mint = chain.testTokens().get(0);
    airdrop("100 " + mint).ok();
    String pay =
        "account pay %s 1 SOL --to %s --memo rent%s".formatted(account, newWallet(), TWO_KEYS);
    Map<String, String> changes =
        Map.of(
            "amount", "2", "to", newWallet().toString(), "asset", mint.toString(), "memo", "gift");

    try (Middleman between = new Middleman(server.url())) {
      for (Map.Entry<String, String> change : changes.entrySet()) {
        between.onRequest(
            "/drafts", body -> body.withObject("/payment").put(change.getKey(), change.getValue()));
        quorate.run(pay + between.options()).fails(1, "is not what was asked for");
      }
      between.onReply("/drafts", this::addATransfer);
      quorate.run(pay + between.options()).fails(1, "is not what was asked for");

      String row = newWallet() + ",1,SOL\n";
      write("two.csv", "payee,amount,asset\n" + row + newWallet() + ",2,SOL\n");
      String shorter =
          Base64.getEncoder().encodeToString(("payee,amount,asset\n" + row).getBytes(UTF_8));
      between.onRequest("/drafts", body -> body.withObject("/payout").put("file", shorter));
      quorate
          .run("account payout " + account + " two.csv" + TWO_KEYS + between.options())
          .fails(1, "is not what was asked for");
    }
    assertNothingWasProposed();
  }

  @Test
  void aLostReplyIsNotReportedAsARefusal() throws IOException {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();

    try (Middleman between = new Middleman(server.url())) {
      between.onReply("/operations", ObjectNode::removeAll);
      quorate
          .run("account pay %s 1 SOL --to %s%s%s", account, payee, TWO_KEYS, between.options())
          .fails(3, "Look before you try again:\n  quorate account status " + account + " 1 --url");
      between.onReply("/transactions/1", ObjectNode::removeAll);
      quorate
          .run("account status %s 1%s", account, between.options())
          .fails(3, "does not say whether it was paid");
    }

    run("status", "2").fails(1, "there is no transaction 2");
    runToTheEnd("status", "1 --wait 3m").ok();
    assertThat(lamportsOf(payee)).isEqualTo(1_000_000_000L);
  }

  @Test
  void aRequestThatArrivesTwiceIsNotReportedAsARefusal() throws IOException {
    createTreasury("--threshold 2");

    try (Middleman between = new Middleman(server.url())) {
      between.sendOperationsTwice();
      quorate
          .run(
              "account pay %s 1 SOL --to %s%s%s", account, newWallet(), TWO_KEYS, between.options())
          .fails(3, "transaction 1 has been executed already");
    }
  }

  @Test
  void aTransactionFromElsewhereIsImportedFromAnyCommandThatTakesAFile() throws IOException {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();
    write("wire.txt", Base64.getMimeEncoder().encodeToString(transfer(vault, payee, 1).toBytes()));
    write("message.txt", Base58.encode(transfer(vault, payee, 2).signedBytes()) + "\n");
    write("foreign.txt", Base58.encode(transfer(newWallet(), payee, 4).toBytes()));
    write("rows.csv", "payee\tamount\tasset\n" + payee + "\t8\tSOL\n");

    runToTheEnd("import", "wire.txt" + TWO_KEYS).ok();
    assertThat(run("sync", "message.txt" + TWO_KEYS).ok().err()).contains("Pay 2 SOL to " + payee);
    runToTheEnd("status", "2 --wait 3m").ok();
    assertThat(run("propose", "rows.csv --key ops.key --yes").ok().err())
        .contains("Pay 8 SOL to " + payee);
    run("import", "foreign.txt" + TWO_KEYS).fails(1, "sign");
    for (String command : List.of("import", "payout", "propose", "sync")) {
      run(command, "stranger.key" + TWO_KEYS).fails(1, "private key, so it was not sent");
    }

    assertThat(lamportsOf(payee)).isEqualTo(3_000_000_000L);
  }

  private Program.Result atATerminal(String answer) {
    return quorate.exec(
        List.of("bash", "-c", "echo " + answer + " | script -qec 'bash pay.sh' /dev/null"));
  }

  private void addATransfer(ObjectNode draft) {
    Payload.Solana honest = (Payload.Solana) AccountJson.payload(Value.of(draft.get("payload")));
    List<Instruction> more = new ArrayList<>(honest.instructions());
    more.add(Transfer.ofSol(vault, newWallet(), U64.of(1_000_000)));
    draft.put("payload", Hex.encode(new Payload.Solana(more).toBytes()));
  }

  private static SolanaTransaction transfer(SolanaAddress from, SolanaAddress to, long sol) {
    return SolanaTransaction.compile(
        from, List.of(Transfer.ofSol(from, to, U64.of(sol * 1_000_000_000))), Bytes32.ZERO);
  }
}
