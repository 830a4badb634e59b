package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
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
            words -> assertThat(words).startsWith("  send 0.000000001 SOL to 4vJ9"));
    account("end-session team --key a.key").fails(2, "End the session key of signer");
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

  private Program.Result account(String arguments) {
    return quorate.run("account %s --data dev", arguments);
  }

  private void saveOnWindows(String name, String text) throws IOException {
    Files.writeString(temp.resolve(name), "\uFEFF" + text.replace("\n", "\r\n"), UTF_16LE);
  }
}
