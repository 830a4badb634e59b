package dev.quorate.server.internal.console;

import static dev.quorate.core.ErrorCode.ALREADY_EXISTS;
import static dev.quorate.core.ErrorCode.FORBIDDEN;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_KEY;
import static dev.quorate.core.ErrorCode.NOT_FOUND;
import static dev.quorate.core.ErrorCode.STORE_TAMPERED;
import static dev.quorate.core.ErrorCode.UNAUTHORIZED;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static dev.quorate.server.internal.testing.GuestWallet.Chain.ETHEREUM;
import static dev.quorate.server.internal.testing.GuestWallet.Chain.SOLANA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.Endpoint;
import dev.quorate.core.account.Proof;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.internal.OffchainMessage;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.auth.PersonKeys;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Fixtures;
import dev.quorate.server.internal.testing.Guest;
import dev.quorate.server.internal.testing.GuestWallet;
import dev.quorate.server.internal.witness.Recovery;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WalletsTest extends ConsoleTest {
  private static final String ELSEWHERE = "https://console.example.org";

  private final Guest passkey = new Guest();
  private final GuestWallet solana = new GuestWallet(SOLANA, "solana");
  private final GuestWallet ethereum = new GuestWallet(ETHEREUM, "ethereum");

  @ParameterizedTest
  @EnumSource
  void aWalletJoinsOnceUnderTheInvitedNameAtThisOrigin(GuestWallet.Chain chain) {
    GuestWallet wallet = new GuestWallet(chain, "ops");
    String invitation = invitation("ops");
    join("invented", "ops", wallet::prove).refused(UNAUTHORIZED);
    join(invitation, "finance", wallet::prove).refused(UNAUTHORIZED);
    join(invitation, "ops", new GuestWallet(chain, "ops", ELSEWHERE)::prove).refused(UNAUTHORIZED);
    join(invitation, "ops", (unused, challenge) -> wallet.prove(LOG_IN, challenge))
        .refused(UNAUTHORIZED);

    JsonNode me = me(bearer(join(invitation, "ops", wallet::prove))).ok().json();

    assertThat(me.get("name").asText()).isEqualTo("ops");
    assertThat(me.has("passkey")).isFalse();
    assertThat(admin.auditRows("action=people.join_with_key").toString())
        .contains(wallet.address());
    assertThat(node.installation().callers().list())
        .anyMatch(each -> each.caller().name().equals("ops") && each.credential().equals("wallet"));
    join(invitation, "ops", new GuestWallet(chain, "late")::prove).refused(UNAUTHORIZED);
    String second = invitation("twin");
    join(second, "twin", wallet::prove).refused(ALREADY_EXISTS);
    join(second, "twin", new GuestWallet(chain, "twin")::prove).ok();
  }

  @ParameterizedTest
  @EnumSource
  void aLogInTakesAFreshNonceThisOriginAndTheKeyOfSomebodyNotRevoked(GuestWallet.Chain chain) {
    GuestWallet wallet = new GuestWallet(chain, "ops");
    GuestWallet other = new GuestWallet(chain, "other");
    join(invitation("ops"), "ops", wallet::prove).ok();
    JsonNode challenge = challenge();
    ObjectNode proof = wallet.prove(LOG_IN, challenge);
    ObjectNode phished = new GuestWallet(chain, "ops", ELSEWHERE).prove(LOG_IN, challenge);
    byte[] text = wallet.text(LOG_IN, challenge).getBytes(UTF_8);
    byte[] approval =
        chain == ETHEREUM
            ? Fixtures.hash("digest").toBytes()
            : Proof.SolanaMessage.messageFor(
                Proof.SolanaMessage.Form.BARE, wallet.signer().key(), Fixtures.hash("digest"));

    logIn(other).refused(UNAUTHORIZED);
    logIn(challenge, with(other.proveBytes(text), "address", wallet.address()))
        .refused(UNAUTHORIZED);
    logIn(challenge, phished).refused(UNAUTHORIZED);
    logIn(challenge, with(phished, "origin", Guest.ORIGIN)).refused(UNAUTHORIZED);
    logIn(challenge, wallet.proveBytes(approval)).refused(UNAUTHORIZED);
    logIn(challenge, wallet.prove("Join Quorate as ops.", challenge)).refused(UNAUTHORIZED);
    logIn(challenge(), proof).refused(UNAUTHORIZED);
    logIn(challenge, with(proof, "address", wallet.address() + "\n")).refused(INVALID_INPUT);
    assertThat(logIn(challenge, with(proof, "signature", "00")).status()).isIn(400, 401);
    assertThat(together(3, unused -> logIn(challenge, proof).status()))
        .containsExactlyInAnyOrder(200, 401, 401);

    JsonNode slow = challenge();
    clock.advance(Duration.ofMinutes(5));
    logIn(slow, wallet.prove(LOG_IN, slow)).refused(UNAUTHORIZED);
    String[] session = bearer(logIn(wallet));
    node.installation().callers().revoke("ops");
    me(session).refused(UNAUTHORIZED);
    logIn(wallet).refused(UNAUTHORIZED);
  }

  @Test
  void anAddressThatAnyoneCanSignForDoesNotJoin() {
    Key identityPoint =
        (statement, challenge) -> {
          ObjectNode proof = solana.prove(statement, challenge);
          String address = Base58.encode(Hex.decode("01" + "00".repeat(31)));
          return with(with(proof, "address", address), "signature", "01" + "00".repeat(63));
        };

    join(invitation("ops"), "ops", identityPoint).refused(INVALID_KEY);
  }

  @Test
  void aLedgerLogsInWhicheverEnvelopeItSigns() {
    join(invitation("ops"), "ops", solana::prove).ok();

    for (int form = 0; form < 6; form++) {
      JsonNode challenge = challenge();
      var message = new OffchainMessage(solana.text(LOG_IN, challenge), solana.signer().key());
      logIn(challenge, solana.proveBytes(message.everyForm().get(form))).ok();
    }
  }

  @Test
  void aTokenAloneLinksNoWallet() {
    String[] session = bearer(post("join", passkey.join(invitation("ops"))));
    GuestWallet colleague = new GuestWallet(SOLANA, "finance");
    join(invitation("finance"), "finance", colleague::prove).ok();
    Key logInOnly =
        (unused, challenge) ->
            Json.object().set("passkey", passkey.logIn(challenge.get("nonce").asText()));
    Key forAnotherWallet = (unused, challenge) -> passkey.prove(linking(ethereum), challenge);

    link(session, solana, solana::prove).refused(FORBIDDEN);
    link(session, solana, colleague::prove).refused(FORBIDDEN);
    link(session, solana, logInOnly).refused(UNAUTHORIZED);
    link(session, solana, forAnotherWallet).refused(UNAUTHORIZED);
    link(session, colleague, passkey::prove).refused(ALREADY_EXISTS);
    ObjectNode notHeld = linkRequest(solana, passkey::prove);
    String signature = linkRequest(colleague, passkey::prove).at("/wallet/signature").asText();
    post("wallets", with(notHeld, "signature", signature), session).refused(UNAUTHORIZED);
    logIn(solana).refused(UNAUTHORIZED);

    ObjectNode request = linkRequest(solana, passkey::prove);
    post("wallets", request, session).ok();
    post("wallets", request, session).refused(UNAUTHORIZED);
    link(session, solana, passkey::prove).refused(ALREADY_EXISTS);
    link(session, ethereum, solana::prove).ok();
    assertThat(me(bearer(logIn(ethereum))).field("name")).isEqualTo("ops");

    for (int held = 3; held < PersonKeys.MAX_PER_PERSON; held++) {
      link(session, new GuestWallet(SOLANA, "spare " + held), solana::prove).ok();
    }
    link(session, new GuestWallet(SOLANA, "too many"), solana::prove).refused(INVALID_INPUT);
  }

  @Test
  void anotherKeyUnlinksAWalletAndEveryLogInEnds() {
    String[] session = bearer(join(invitation("ops"), "ops", solana::prove));
    unlink(session, solana, solana::prove).refused(FORBIDDEN);
    unlink(session, ethereum, solana::prove).refused(NOT_FOUND);
    unlink(session, solana, ethereum::prove).refused(FORBIDDEN);
    link(session, ethereum, solana::prove).ok();

    unlink(session, solana, ethereum::prove).ok();

    me(session).refused(UNAUTHORIZED);
    logIn(solana).refused(UNAUTHORIZED);
    logIn(ethereum).ok();
  }

  @Test
  void aRevokedPersonsKeysComeBackOnlyByANewInvitation() {
    link(bearer(post("join", passkey.join(invitation("ops")))), solana, passkey::prove).ok();
    String again = invitation("ops-2");
    join(again, "ops-2", passkey::prove).refused(ALREADY_EXISTS);
    join(again, "ops-2", new Guest()::prove).refused(UNAUTHORIZED);
    node.installation().callers().revoke("ops");
    post("log-in", passkey.logIn(nonce())).refused(UNAUTHORIZED);

    join(again, "ops-2", passkey::prove).ok();

    JsonNode me = me(bearer(post("log-in", passkey.logIn(nonce())))).json();
    assertThat(me.get("name").asText()).isEqualTo("ops-2");
    assertThat(me.at("/passkey/signer/public_key").asText())
        .isEqualTo(passkey.passkey().compressedPublicKey().toHex());
    logIn(solana).refused(UNAUTHORIZED);
    assertThat(admin.get(ROOT + "roster").json().get("people"))
        .extracting(person -> person.get("name").asText() + person.findValuesAsText("kind"))
        .containsExactly("ops[solana]", "ops-2[passkey]");
  }

  @Test
  void aRestoreKeepsLaterLinksUnlinksAndRevocations() {
    GuestWallet leaver = new GuestWallet(ETHEREUM, "leaver");
    String[] session = bearer(join(invitation("ops"), "ops", solana::prove));
    join(invitation("leaver"), "leaver", leaver::prove).ok();
    JsonNode challenge = challenge();
    Path backup = temp.resolve("backup.db");
    Backups backups = new Backups(node.config(), clock);
    backups.backup(backup);
    link(session, ethereum, solana::prove).ok();
    unlink(session, solana, ethereum::prove).ok();
    logIn(challenge, ethereum.prove(LOG_IN, challenge)).ok();
    admin.post(ROOT + "revoke", "{\"name\":\"leaver\"}").ok();

    node.close();
    node.loseStore();
    backups.restoreFrom(backup, false);
    node.start();
    stranger = new Api(Endpoint.of(node.server().url()));

    logIn(ethereum).ok();
    logIn(solana).refused(UNAUTHORIZED);
    logIn(leaver).refused(UNAUTHORIZED);
    logIn(challenge, ethereum.prove(LOG_IN, challenge)).refused(UNAUTHORIZED);
  }

  @Test
  void aWalletThatWasPutInTheDatabaseLogsNobodyIn() {
    join(invitation("ops"), "ops", ethereum::prove).ok();

    node.tamper(
        "INSERT INTO person_key VALUES ('%s', 'ops', 'SOLANA', 0)"
            .formatted(solana.signer().publicKey().toHex()));

    logIn(solana).refused(UNAUTHORIZED);
    admin.get(ROOT + "roster").refused(STORE_TAMPERED);

    node.close();
    new Backups(node.config(), clock).restore(false, Recovery.Trust.RECORDS);
    node.start();
    stranger = new Api(Endpoint.of(node.server().url()));
    logIn(solana).refused(UNAUTHORIZED);
    logIn(ethereum).ok();
  }

  private static String linking(GuestWallet wallet) {
    return "Let wallet " + wallet.address() + " log in to Quorate as ops.";
  }

  private ObjectNode linkRequest(GuestWallet wallet, Key confirming) {
    JsonNode challenge = challenge();
    return answering(challenge)
        .<ObjectNode>setAll(wallet.prove(linking(wallet), challenge))
        .set("confirmation", confirming.prove(linking(wallet), challenge));
  }

  private Api.Answer link(String[] session, GuestWallet wallet, Key confirming) {
    return post("wallets", linkRequest(wallet, confirming), session);
  }

  private Api.Answer unlink(String[] session, GuestWallet wallet, Key confirming) {
    JsonNode challenge = challenge();
    String statement = "Stop wallet " + wallet.address() + " from logging in to Quorate as ops.";
    ObjectNode request = answering(challenge).put("address", wallet.address());
    return post(
        "wallets/unlink",
        request.set("confirmation", confirming.prove(statement, challenge)),
        session);
  }

  private static ObjectNode with(ObjectNode proof, String field, String value) {
    ObjectNode changed = proof.deepCopy();
    changed.withObjectProperty("wallet").put(field, value);
    return changed;
  }
}
