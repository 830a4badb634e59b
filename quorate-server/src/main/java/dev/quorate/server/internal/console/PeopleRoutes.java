package dev.quorate.server.internal.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.PersonKeys;
import dev.quorate.server.internal.auth.WebAuthn;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.store.RateLimit;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;

/**
 * Joining, logging in and linking wallets over HTTP. A log-in gives a bearer token, and no cookie.
 */
public final class PeopleRoutes {
  static final String ROOT = "/v1/people/";

  private static final RateLimit PER_ADDRESS = new RateLimit(5, 100);
  private static final String INVITATION = "invitation";
  private static final String NONCE = "nonce";
  private static final String WALLET = "wallet";
  private static final String CONFIRMATION = "confirmation";

  private final People people;
  private final WalletLinks links;
  private final RosterRoutes roster;
  private final String rpId;
  private final List<String> services;

  /** The services are what the console shows pages for. */
  public PeopleRoutes(
      ConsoleSettings settings,
      List<String> services,
      Store store,
      Recorder recorder,
      Clock clock) {
    KeyChecker checker = new KeyChecker(settings);
    this.people = new People(store, recorder, clock, checker);
    this.links = new WalletLinks(recorder, checker);
    this.roster = new RosterRoutes(store, recorder, clock);
    this.rpId = settings.rpId();
    this.services = List.copyOf(services);
  }

  public List<Route> routes() {
    Stream<Route> own =
        Stream.of(
            Route.selfGuarded(ROOT + "offer", "people.offer", this::offer),
            Route.selfGuarded(ROOT + "join", "people.join", this::join),
            Route.selfGuarded(ROOT + "join-with-key", "people.join_with_key", this::joinWithKey),
            Route.selfGuarded(ROOT + "challenges", "people.challenge", this::challenge),
            Route.selfGuarded(ROOT + "log-in", "people.log_in", this::logIn),
            Route.selfGuarded(
                ROOT + "log-in-with-wallet", "people.log_in_with_wallet", this::logInWithWallet),
            Route.post(ROOT + "log-out", "people.log_out", Route.ANY_ROLE, this::logOut),
            Route.get(ROOT + "me", "people.me", Route.ANY_ROLE, this::me),
            Route.post(ROOT + "wallets", "people.link_wallet", Route.ANY_ROLE, this::link),
            Route.post(
                ROOT + "wallets/unlink", "people.unlink_wallet", Route.ANY_ROLE, this::unlink));
    return Stream.concat(own, roster.routes().stream()).toList();
  }

  private JsonNode offer(Request request) {
    String invitation = request.body().allowing(INVITATION).get(INVITATION).text();
    return PeopleJson.grant(people.offer(invitation)).put("rp_id", rpId);
  }

  private JsonNode join(Request request) {
    request.chargeByAddress("people.join", PER_ADDRESS);
    Value body =
        request.body().allowing(INVITATION, "credential_id", "client_data", "attestation_object");
    var registration =
        new WebAuthn.Registration(
            KeyProof.bytes(body, "credential_id"),
            KeyProof.bytes(body, "client_data"),
            KeyProof.bytes(body, "attestation_object"));
    return session(people.join(request.attempt(), body.get(INVITATION).text(), registration));
  }

  private JsonNode joinWithKey(Request request) {
    request.chargeByAddress("people.join", PER_ADDRESS);
    Value body = request.body().allowing(INVITATION, NONCE, "proof");
    return session(
        people.join(
            request.attempt(),
            body.get(INVITATION).text(),
            body.get(NONCE).text(),
            KeyProof.read(body.get("proof"))));
  }

  private JsonNode challenge(Request request) {
    request.chargeByAddress("people.challenge", PER_ADDRESS);
    Challenge challenge = people.challenge(request.attempt());
    return Json.object()
        .put(NONCE, challenge.nonce())
        .put("issued_at_ms", Long.toString(challenge.issuedAtMs()))
        .put("rp_id", rpId);
  }

  private JsonNode logIn(Request request) {
    request.chargeByAddress("people.log_in", PER_ADDRESS);
    return session(
        people.logIn(request.attempt(), KeyProof.Passkey.read(request.body()).assertion()));
  }

  private JsonNode logInWithWallet(Request request) {
    request.chargeByAddress("people.log_in", PER_ADDRESS);
    Value body = request.body().allowing(NONCE, WALLET);
    return session(
        people.logIn(
            request.attempt(), body.get(NONCE).text(), KeyProof.Wallet.read(body.get(WALLET))));
  }

  private JsonNode logOut(Request request) {
    return ended(people.logOut(request.attempt(), request.caller()));
  }

  private JsonNode me(Request request) {
    ObjectNode json = PeopleJson.grant(request.caller());
    people
        .store()
        .read(sql -> new PersonKeys(sql).passkeyOf(request.caller().name()))
        .ifPresent(
            passkey ->
                json.putObject("passkey")
                    .put("credential_id", passkey.credentialId())
                    .set("signer", PeopleJson.signer(passkey.key())));
    return json.set("services", Json.strings(services));
  }

  private JsonNode link(Request request) {
    Value body = request.body().allowing(NONCE, WALLET, CONFIRMATION);
    return PeopleJson.key(
        links.link(
            request.attempt(),
            request.caller().name(),
            body.get(NONCE).text(),
            KeyProof.Wallet.read(body.get(WALLET)),
            KeyProof.read(body.get(CONFIRMATION))));
  }

  private JsonNode unlink(Request request) {
    Value body = request.body().allowing(NONCE, "address", CONFIRMATION);
    return ended(
        links.unlink(
            request.attempt(),
            request.caller().name(),
            body.get(NONCE).text(),
            body.get("address").text(),
            KeyProof.read(body.get(CONFIRMATION))));
  }

  private static JsonNode session(String token) {
    return Json.object().put("token", token);
  }

  private static JsonNode ended(int sessions) {
    return Json.object().put("sessions_ended", sessions);
  }
}
