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

  @Override
  public List<String> write() {
    CallerService callers = site.node(MAIN).installation().callers();
    for (String name : List.of("confined", "revoked")) {
      callers.add(
          new Caller(name, Set.of(Role.GUARDIAN), Set.of("BTC_USD")), PublicSecrets.token(name));
    }
    callers.revoke("revoked");
    stranger().post("/v1/people/join", Json.compact(ada().join(invite("ada")))).ok();
    JsonNode challenge = challenge();
    ObjectNode join =
        Json.object().put("invitation", invite(OPS)).set("nonce", challenge.get("nonce"));
    join.set("proof", WALLET.prove("Join Quorate as ops.", challenge));
    stranger().post("/v1/people/join-with-key", Json.compact(join)).ok();
    // So that the audit log has a refusal too.
    pauseEth("confined").refused(ErrorCode.FORBIDDEN);
    return List.of("main /v1/people/directory");
  }

  @Override
  public void carryOn() {
    pauseEth("confined").refused(ErrorCode.FORBIDDEN);
    pauseEth("revoked").refused(ErrorCode.UNAUTHORIZED);

    String nonce = challenge().get("nonce").asText();
    String token =
        stranger().post("/v1/people/log-in", Json.compact(ada().logIn(nonce))).ok().field("token");
    assertThat(
            stranger()
                .send("GET", "/v1/people/me", "", RelayerWire.bearer(token))
                .ok()
                .field("name"))
        .isEqualTo("ada");

    // Before schema 16 nobody had a wallet.
    if (site.node(MAIN).installation().callers().list().stream()
        .anyMatch(each -> each.caller().name().equals(OPS))) {
      JsonNode challenge = challenge();
      JsonNode logIn =
          WALLET.prove("Log in to Quorate.", challenge).set("nonce", challenge.get("nonce"));
      stranger().post("/v1/people/log-in-with-wallet", Json.compact(logIn)).ok();
    }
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
