package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.quorate.client.account.AccountClient;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.io.internal.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AccountCommandsTest extends ProgramTest {
  private static final String PAYMENT =
      "{\"solana\": [{\"transfer\": {\"to\": \"4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi\","
          + " \"lamports\": 1}}]}";
  private static final String BLOCKHASH = "8qbHbw2BbbTHBW1sbeqakYXVKRQM8Ne7pLK7m6CVfeR";

  @Test
  void aRequestGoesFromSignerToSignerInFilesSavedOnWindows() throws IOException {
    serveDev();
    write("a.key", "0x" + "11".repeat(32));
    Program.Result signer = quorate.run("account signer a.key").ok();
    assertThat(signer.err()).contains("read as Ed25519");
    saveOnWindows("a.json", signer.out());
    saveOnWindows("pay.json", PAYMENT);
    String vault = quorate.run("key generate --data dev").ok().out().strip();
    account("create team --threshold 1 --signer a.json --vault " + vault).ok();

    account("sync team pay.json --key a.key").fails(2, "--yes");
    account("sync team pay.json --key a.key --yes --blockhash abc").fails(2, "--blockhash must be");
    account("sync team pay.json --key a.key --yes --near-nonce 1").fails(2, "needs --blockhash");
    account("sync team pay.json --key a.key --yes --out request.json").ok();
    saveOnWindows("request.json", Files.readString(temp.resolve("request.json")));
    account("submit request.json").fails(1, "give --blockhash");
    account("submit request.json --blockhash " + BLOCKHASH).ok();

    assertThat(account("transactions team").ok().out().lines())
        .satisfiesExactly(
            status -> assertThat(status).isEqualTo("Transaction 1: EXECUTED, approvals: 1"),
            words -> assertThat(words).startsWith("  Pay 0.000000001 SOL to 4vJ9"),
            fee -> assertThat(fee).isEqualTo("  Network fee: 0.000005 SOL"));
    account("end-session team --key a.key").fails(2, "End the session key of signer");
  }

  @Test
  void aSecondServerGetsNoProofByShowingTheTreasuryAsASandbox() throws IOException {
    ObjectNode record = createTreasury();
    String key = record.at("/settings/key").asText();
    write("pay.json", PAYMENT);
    // One reply serves both for the account and for its warnings.
    record.putArray("warnings");
    write("other.token", "another-token");
    HttpServer second =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    second.createContext(
        "/v1/accounts/",
        exchange -> {
          String name = Path.of(exchange.getRequestURI().getPath()).getFileName().toString();
          byte[] body = Json.compact(record.put("name", name)).getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    second.start();
    String there =
        " --token-file other.token --url http://127.0.0.1:" + second.getAddress().getPort();
    String sign = "account sync %s pay.json --key a.key --yes --out request.json" + there;
    try {
      quorate.run(sign, "sandbox").fails(1, "would count for account treasury");
      quorate.run(sign, "treasury").fails(1, "If the server has moved");
      assertThat(temp.resolve("request.json")).doesNotExist();

      quorate.run("account pin treasury " + key + there).ok();
      assertThat(quorate.run(sign, "treasury").ok().err())
          .contains("(vault " + record.get("vault_address").asText());
      quorate.run("account unpin " + key).ok();
      quorate.run("account show sandbox" + there).ok();
    } finally {
      second.stop(0);
    }
    // No folder can be made under a file, even by root.
    Map<String, String> noHome =
        Map.of("QUORATE_PINS", "", "XDG_STATE_HOME", "", "HOME", temp.resolve("a.key").toString());
    try (Program homeless = new Program(temp, noHome)) {
      Program.Result shown = homeless.run("account show treasury --data dev").ok();
      assertThat(shown.err()).contains("pin was not saved", "a.key/.local/state/quorate");
      assertThat(shown.out()).contains("Key " + key, "capped at 0.01 SOL");
    }
  }

  @Test
  void aVoterReadsThatARemovedSignerKeepsItsPolicySeat() throws IOException {
    createTreasury();
    String leaver = Ed25519PrivateKey.generate(new SecureRandom()).publicKey().toHex();
    String signer = "{'type': 'NATIVE', 'public_key': '" + leaver + "'}";
    String terms =
        "{'threshold': 1, 'signers': [%s], 'spending_limit': {'amount': 1, 'period_seconds': 1}}"
            .formatted(signer);

    change("{'add_signer': %s}, {'create_policy': %s}".formatted(signer, terms));
    assertThat(change("{'remove_signer': '" + leaver + "'}"))
        .contains("WARNING: the signer Solana key ", " keeps its seat in policy 1");
    assertThat(change("{'remove_everywhere': '" + leaver + "'}")).contains("Policy 1 is removed");
    assertThat(new AccountClient(devAdmin()).account("treasury").policies()).isEmpty();
  }

  @Test
  void aKeyOnAnotherCurveIsRefusedWithTheCurvesThatWork()
      throws IOException, GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp384r1"));
    String body =
        Base64.getMimeEncoder()
            .encodeToString(generator.generateKeyPair().getPrivate().getEncoded());
    write("other.key", "-----BEGIN PRIVATE KEY-----\n" + body + "\n-----END PRIVATE KEY-----\n");

    quorate.run("account signer other.key").fails(1, "P-256 or secp256k1");
  }

  private ObjectNode createTreasury() throws IOException {
    serveDev();
    write("a.key", "11".repeat(32));
    write("a.json", quorate.run("account signer a.key").ok().out());
    String vault = quorate.run("key generate --data dev").ok().out().strip();
    return (ObjectNode)
        account("create treasury --json --threshold 1 --signer a.json --vault " + vault).json();
  }

  /** Returns what the signer read. */
  private String change(String actions) throws IOException {
    write("change.json", ("{'settings': [" + actions + "]}").replace('\'', '"'));
    return account("sync treasury change.json --key a.key --yes").ok().err();
  }

  private Program.Result account(String arguments) {
    return quorate.run("account %s --data dev", arguments);
  }

  private void saveOnWindows(String name, String text) throws IOException {
    Files.writeString(temp.resolve(name), "\uFEFF" + text.replace("\n", "\r\n"), UTF_16LE);
  }
}
