package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.Endpoint;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Guest;
import dev.quorate.testbed.internal.ChainFault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;

class TeamCommandsTest extends TreasuryTest {
  /** The key 1 on secp256k1, whose address is widely published. */
  private static final String ETHEREUM_KEY = "secp256k1:" + "00".repeat(31) + "01";

  private static final String ETHEREUM_ADDRESS = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";

  @Test
  void newKeysAreTheOwnersAloneAndNeverReplaceAFile() throws IOException {
    JsonNode made = quorate.run("account keygen new.key --json").json();

    assertThat(made.at("/keys/0/address").asText()).isEqualTo(addressOf("new.key"));
    assertThat(Files.getPosixFilePermissions(folder.resolve("new.key")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    quorate.run("account keygen other.key new.key").fails(1, "new.key exists");
    quorate.run("account keygen other.key ./other.key").fails(1, "named twice");
    assertThat(folder.resolve("other.key")).doesNotExist();
    assertThat(addressOf("new.key")).isEqualTo(made.at("/keys/0/address").asText());
  }

  @Test
  void signersAreNamedAndShownByTheAddressesThatTheirOwnersKnow() throws IOException {
    SolanaAddress wallet = newWallet();
    write("wallet.txt", ETHEREUM_KEY);
    write("ops.json", quorate.run("account signer ops.key").ok().out());
    join("auditor");

    Program.Result created =
        create(
                "--threshold 2 --signer finance.key --signer legal=%s --signer founder=wallet.txt --signer ops=ops.json --signer auditor"
                    .formatted(wallet))
            .ok();

    assertThat(created.out())
        .contains("Deposit address: " + vault, "Any 2 of 5 voters must approve")
        .containsSubsequence(
            "auditor",
            "passkey",
            "finance",
            addressOf("finance.key"),
            "founder",
            ETHEREUM_ADDRESS,
            "legal",
            wallet.toString(),
            "ops",
            addressOf("ops.key"));
    assertThat(created.err()).doesNotContain("WARNING");
    run("remove-signer", ETHEREUM_ADDRESS + TWO_KEYS).ok();
    assertThat(run("show", "").ok().out()).doesNotContain("founder");
    create("--threshold 1 --signer nobody")
        .fails(1, "no person in the console is called \"nobody\"");
    create("--threshold 1 --signer boss=" + ETHEREUM_ADDRESS).fails(1, "link the wallet");
    create("--threshold 2 --signer finance.key").fails(1, "threshold");
  }

  @Test
  void onePersonWithTwoVotesIsWarnedOfAndLeavesWithBothKeys() {
    assertThat(
            create("--threshold 2 --signer finance.key --signer ops.key --signer ops=founder.key")
                .ok()
                .err())
        .containsPattern("WARNING: \"ops\" would hold 2");
    assertThat(run("add-signer", "finance=stranger.key" + TWO_KEYS).ok().err())
        .containsPattern("WARNING: \"finance\" would hold 2");

    run("remove-signer", "ops --threshold 1" + TWO_KEYS).ok();

    assertThat(run("show", "").ok().out()).contains("Any 1 of 2 voters").doesNotContain("ops");
  }

  @Test
  void aColleagueIsReplacedByAVoteAndTheirKeyAndOpenPaymentsStopCounting() {
    createTreasury("--threshold 2");
    run("pay", "1 SOL --to %s --key founder.key --yes", newWallet()).ok();

    run("replace-signer", "founder legal=%s --key finance.key --yes", addressOf("stranger.key"))
        .ok();
    Program.Result replaced = run("approve", "2 --key ops.key --yes").ok();

    assertThat(replaced.err()).containsSubsequence("Remove", "founder", "Add the signer", "legal");
    assertThat(replaced.out()).contains("Transaction 2: EXECUTED");
    run("approve", "1 --key ops.key --yes").fails(1, "since it is STALE");
    run("set-threshold", "1 --key founder.key --yes").fails(1, "founder.key is neither");
    run("remove-signer", "founder" + TWO_KEYS).fails(1, "no signer of " + account);
    run("remove-signer", "nobody" + TWO_KEYS).fails(1, "no signer of " + account);
    run("name-signer", "legal counsel" + TWO_KEYS).ok();
    run("set-threshold", "4" + TWO_KEYS).fails(1, "number of voters");
    run("set-threshold", "3 --key finance.key --key stranger.key --yes").ok();
    assertThat(run("show", "").ok().out()).contains("Any 3 of 3 voters", "counsel");
    assertThat(run("history", "").ok().out())
        .containsSubsequence("Transaction 1: STALE", "Proposed by founder.");
  }

  @Test
  void keysWithSeparatePermissionsEachDoTheirPart() throws IOException {
    for (String seat :
        List.of("finance INITIATE", "ops VOTE", "founder VOTE", "stranger EXECUTE")) {
      String[] words = seat.split(" ", -1);
      write(
          words[0] + ".seat",
          "{\"type\": \"NATIVE\", \"public_key\": \"%s\", \"permissions\": [\"%s\"]}"
              .formatted(addressOf(words[0] + ".key"), words[1]));
    }
    create(
            "--threshold 2 --signer finance.seat --signer ops=ops.seat --signer founder.seat"
                + " --signer stranger.seat")
        .ok();

    run("set-threshold", "1 --key ops.key --yes").fails(1, "none of these keys may propose");
    assertThat(run("set-threshold", "1" + TWO_KEYS).ok().out())
        .contains("Approved by ops. It needs 1 more");
    run("approve", "1 --key finance.key --yes").fails(1, "none of these keys may approve");
    run("vote", "1 approve --key ops.key --yes")
        .fails(1, "signer ops (" + addressOf("ops.key") + ") has already");
    assertThat(run("approve", "1 --key founder.key --key stranger.key --yes").ok().out())
        .contains("EXECUTED");
  }

  @Test
  void theBookChangesOnlyByQuorum() {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();
    SolanaAddress mint = chain.testTokens().get(0);

    run("add-payee", "studio %s --key finance.key --yes", payee).ok();
    run("pay", "1 SOL --to studio" + TWO_KEYS).fails(1, "studio");
    run("approve", "1 --key ops.key --yes").ok();
    run("add-token", "TEST %s" + TWO_KEYS, mint).ok();
    assertThat(run("book", "").ok().out())
        .containsPattern("SIGNER +ops +" + addressOf("ops.key"))
        .containsPattern("PAYEE +studio +" + payee)
        .containsPattern("TOKEN +TEST +" + mint);

    run("add-payee", "Studio %s" + TWO_KEYS, newWallet()).fails(1, "for another address");
    run("add-token", "USDC %s" + TWO_KEYS, mint).fails(1, "built in");
    run("remove-payee", "TEST" + TWO_KEYS).fails(1, "no payee called \"TEST\"");
    run("remove-payee", "studio" + TWO_KEYS).ok();
    run("remove-token", "test" + TWO_KEYS).ok();
    assertThat(run("book", "").ok().out()).doesNotContain("PAYEE", "TOKEN");
  }

  @Test
  void anAirdropTakesAnAddressAndNamesWhatItCannotGive() {
    SolanaAddress wallet = newWallet();
    String airdrop = "chain airdrop " + wallet + " %s --rpc " + chain.url();

    quorate.run(airdrop, "2.5").ok();
    quorate.run(airdrop, "7 " + chain.testTokens().get(0)).ok();

    assertThat(lamportsOf(wallet)).isEqualTo(2_500_000_000L);
    assertThat(tokensOf(wallet, chain.testTokens().get(0))).isEqualTo(7_000_000);
    quorate.run(airdrop, "1 USDC").fails(1, "is no token on this chain");
    quorate.run(airdrop, "0.0000000001").fails(1, "only 9 decimals");
    chain.add(ChainFault.unavailable().times(2));
    assertThat(quorate.run(airdrop, "1").ok().err()).containsOnlyOnce("Waiting for the chain");
    quorate
        .run("account create late --threshold 1 --signer ops.key --data absent --wait 0")
        .fails(1, "there is no absent/admin.toml");
  }

  private void join(String person) {
    String origin = server.url().replace("127.0.0.1", "localhost");
    String invitation =
        new Api(admin())
            .post(
                "/v1/people/invitations",
                "{'name': '" + person + "', 'roles': ['auditor'], 'markets': ['*']}")
            .ok()
            .field("invitation");
    Guest guest = new Guest(new SoftwarePasskey(origin));
    new Api(Endpoint.of(origin))
        .post("/v1/people/join", Json.compact(guest.join(invitation, "localhost")))
        .ok();
  }
}
