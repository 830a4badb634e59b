package dev.quorate.acceptance.stored;

import static dev.quorate.acceptance.stored.Deployment.MAIN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.ErrorCode;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Guest;
import dev.quorate.server.internal.testing.GuestWallet;
import dev.quorate.server.internal.testing.RelayerWire;
import java.util.List;
import java.util.Set;

/** People of the console, a caller confined to one market, and one that is revoked. */
record CallerData(Deployment site) implements StoredUse {
  private static final String OPS = "ops";
  private static final GuestWallet WALLET =
      new GuestWallet(GuestWallet.Chain.SOLANA, "a public fixture's wallet");
  private static final GuestWallet LINKED_WALLET =
      new GuestWallet(GuestWallet.Chain.ETHEREUM, "a public fixture's linked wallet");
  private static final String ROSTER = "main /v1/people/roster";

  @Override
  public List<String> write() {
    CallerService callers = site.node(MAIN).installation().callers();
    for (String name : List.of("confined", "revoked")) {
      callers.add(
          new Caller(name, Set.of(Role.GUARDIAN), Set.of("BTC_USD")), PublicSecrets.token(name));
    }
    callers.revoke("revoked");
    stranger().post("/v1/people/join", Json.compact(ada().join(invite("ada")))).ok();
    linkWallet();
    JsonNode challenge = challenge();
    ObjectNode join =
        Json.object().put("invitation", invite(OPS)).set("nonce", challenge.get("nonce"));
    join.set("proof", WALLET.prove("Join Quorate as ops.", challenge));
    stranger().post("/v1/people/join-with-key", Json.compact(join)).ok();
    // So that the audit log has a refusal too.
    pauseEth("confined").refused(ErrorCode.FORBIDDEN);
    return List.of("main /v1/people/directory", ROSTER);
  }

  @Override
  public void carryOn() {
    pauseEth("confined").refused(ErrorCode.FORBIDDEN);
    pauseEth("revoked").refused(ErrorCode.UNAUTHORIZED);

    assertThat(nameOf(logInWithPasskey())).isEqualTo("ada");
    // Before schema 16 nobody had a wallet.
    if (site.hasRecorded(ROSTER)) {
      assertThat(nameOf(logInWith(WALLET))).isEqualTo(OPS);
      assertThat(nameOf(logInWith(LINKED_WALLET))).isEqualTo("ada");
    }
  }

  private void linkWallet() {
    JsonNode challenge = challenge();
    String statement = "Let wallet " + LINKED_WALLET.address() + " log in to Quorate as ada.";
    ObjectNode link = LINKED_WALLET.prove(statement, challenge);
    link.set("nonce", challenge.get("nonce"));
    link.set("confirmation", ada().prove(statement, challenge));
    stranger().post("/v1/people/wallets", Json.compact(link), sessionOf(logInWithPasskey())).ok();
  }

  private Api.Answer logInWithPasskey() {
    String nonce = challenge().get("nonce").asText();
    return stranger().post("/v1/people/log-in", Json.compact(ada().logIn(nonce)));
  }

  private Api.Answer logInWith(GuestWallet wallet) {
    JsonNode challenge = challenge();
    JsonNode logIn =
        wallet.prove("Log in to Quorate.", challenge).set("nonce", challenge.get("nonce"));
    return stranger().post("/v1/people/log-in-with-wallet", Json.compact(logIn));
  }

  private String nameOf(Api.Answer logIn) {
    return stranger().send("GET", "/v1/people/me", "", sessionOf(logIn)).ok().field("name");
  }

  private static String[] sessionOf(Api.Answer logIn) {
    return RelayerWire.bearer(logIn.ok().field("token"));
  }

  private String invite(String name) {
    return new Api(site.operator(MAIN))
        .post(
            "/v1/people/invitations",
            "{'name': '%s', 'roles': ['auditor'], 'markets': ['*']}".formatted(name))
        .ok()
        .field("invitation");
  }

  private JsonNode challenge() {
    return stranger().post("/v1/people/challenges", "{}").ok().json();
  }

  private Api.Answer pauseEth(String caller) {
    return stranger()
        .post("/v1/markets/ETH_USD/pause", "", RelayerWire.bearer(PublicSecrets.token(caller)));
  }

  private static Guest ada() {
    return new Guest(PublicSecrets.passkey("ada", Guest.ORIGIN));
  }

  private Api stranger() {
    return new Api(site.stranger(MAIN));
  }
}
