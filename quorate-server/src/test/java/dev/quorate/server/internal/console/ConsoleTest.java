package dev.quorate.server.internal.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.Endpoint;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Guest;
import dev.quorate.server.internal.testing.GuestWallet;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.RelayerWire;
import dev.quorate.server.internal.testing.ServerTest;
import org.junit.jupiter.api.BeforeEach;

/** A server with a console, and the requests that a browser makes of it. */
abstract class ConsoleTest extends ServerTest {
  static final String ROOT = "/v1/people/";
  static final String LOG_IN = "Log in to Quorate.";

  Node node;
  Api admin;
  Api stranger;

  /** What signs a statement for a challenge: a passkey or a wallet. */
  interface Key {
    ObjectNode prove(String statement, JsonNode challenge);
  }

  @BeforeEach
  void start() {
    node = node(plan -> plan.editConfig = text -> text + Guest.SECTION);
    admin = new Api(node.caller("everything", Role.values()));
    stranger = new Api(Endpoint.of(node.server().url()));
  }

  static Api.Answer invite(Api by, String name, String role, String market) {
    return by.post(
        ROOT + "invitations",
        "{'name':'%s','roles':['%s'],'markets':['%s']}"
            .formatted(name, role, market)
            .replace('\'', '"'));
  }

  static String secretOf(Api.Answer invitation) {
    return invitation.ok().json().get("invitation").asText();
  }

  String invitation(String name) {
    return secretOf(invite(admin, name, "guardian", "BTC_USD"));
  }

  Api.Answer post(String route, JsonNode body, String... headers) {
    return stranger.post(ROOT + route, Json.compact(body), headers);
  }

  JsonNode challenge() {
    return post("challenges", Json.object()).ok().json();
  }

  String nonce() {
    return challenge().get("nonce").asText();
  }

  static String[] bearer(Api.Answer entered) {
    return RelayerWire.bearer(entered.ok().json().get("token").asText());
  }

  Api.Answer me(String[] bearer) {
    return stranger.send("GET", ROOT + "me", "", bearer);
  }

  Api.Answer join(String invitation, String name, Key key) {
    JsonNode challenge = challenge();
    ObjectNode proof = key.prove("Join Quorate as " + name + ".", challenge);
    return post(
        "join-with-key", answering(challenge).put("invitation", invitation).set("proof", proof));
  }

  Api.Answer logIn(GuestWallet wallet) {
    JsonNode challenge = challenge();
    return logIn(challenge, wallet.prove(LOG_IN, challenge));
  }

  Api.Answer logIn(JsonNode challenge, ObjectNode proof) {
    return post("log-in-with-wallet", answering(challenge).setAll(proof));
  }

  static ObjectNode answering(JsonNode challenge) {
    return Json.object().set("nonce", challenge.get("nonce"));
  }
}
