package dev.quorate.server.internal.console;

import static dev.quorate.core.ErrorCode.ALREADY_EXISTS;
import static dev.quorate.core.ErrorCode.FORBIDDEN;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.UNAUTHORIZED;
import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Guest;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PeopleTest extends ConsoleTest {
  private final Guest ada = new Guest();

  @Test
  void aPersonHasWhatTheInvitationGaveUntilLoggingOutOrTheDayEnds() {
    String secret = invitation("ada");
    String[] joined = bearer(post("join", ada.join(secret)));
    String[] loggedIn = bearer(post("log-in", ada.logIn(nonce())));

    JsonNode me = me(loggedIn).ok().json();
    assertThat(
            Stream.of("/name", "/roles/0", "/markets/0", "/passkey/signer/public_key")
                .map(field -> me.at(field).asText()))
        .containsExactly("ada", "guardian", "BTC_USD", ada.passkey().compressedPublicKey().toHex());
    stranger.post("/v1/markets/ETH_USD/pause", "", loggedIn).refused(FORBIDDEN);
    stranger.send("GET", "/v1/audit", "", loggedIn).refused(FORBIDDEN);
    assertThat(node.installation().callers().byCertificateName("ada")).isEmpty();
    assertThat(node.installation().callers().byToken("person:ada")).isEmpty();
    assertThat(admin.auditRows("").toString())
        .contains("people.join", "people.log_in")
        .doesNotContain(secret, loggedIn[1].substring(11));

    stranger.post(ROOT + "log-out", "", loggedIn).ok();
    List.of(joined, loggedIn).forEach(each -> me(each).refused(UNAUTHORIZED));
    String[] again = bearer(post("log-in", ada.logIn(nonce())));
    clock.advance(Duration.ofHours(8));
    me(again).refused(UNAUTHORIZED);
  }

  @Test
  void anInvitationAdmitsOnePersonOnceAtThisOriginWithinADay() {
    String secret = invitation("ada");
    String late = invitation("bob");
    post("join", ada.join("invented")).refused(UNAUTHORIZED);
    post("join", ada.join(late).put("invitation", secret)).refused(UNAUTHORIZED);
    post("join", new Guest(new SoftwarePasskey("https://evil.console.example.com")).join(secret))
        .refused(UNAUTHORIZED);

    assertThat(together(4, i -> post("join", new Guest().join(secret)).status()))
        .containsExactlyInAnyOrder(200, 401, 401, 401);
    invite(admin, "ada", "reader", "*").refused(ALREADY_EXISTS);
    clock.advance(Duration.ofDays(1));
    post("join", ada.join(late)).refused(UNAUTHORIZED);
  }

  @Test
  void aLinkIsWithdrawnByANewerOneOrByRevokingItsName() {
    String misdirected = invitation("ada");
    String newer = invitation("ada");
    post("join", ada.join(misdirected)).refused(UNAUTHORIZED);

    node.installation().callers().revoke("ada");

    post("join", ada.join(newer)).refused(UNAUTHORIZED);
    post("join", ada.join(invitation("ada"))).ok();
  }

  @Test
  void onlyItsMakerOrTheOperatorReplacesAPendingInvitation() {
    Api lead = new Api(node.caller("lead", false, Set.of("BTC_USD"), Role.AUTHORITY, Role.READER));
    String byOperator = operatorInvites("ada");
    String byAdmin = invitation("bob");

    invite(lead, "ada", "reader", "BTC_USD").refused(ALREADY_EXISTS);
    invite(admin, "ada", "reader", "BTC_USD").refused(ALREADY_EXISTS);
    invite(lead, "bob", "reader", "BTC_USD").refused(ALREADY_EXISTS);

    post("join", ada.join(byOperator)).ok();
    post("offer", Json.object().put("invitation", byAdmin)).ok();
    operatorInvites("bob");
    post("offer", Json.object().put("invitation", byAdmin)).refused(UNAUTHORIZED);
    clock.advance(Duration.ofDays(1));
    invite(lead, "bob", "reader", "BTC_USD").ok();
    node.installation().callers().revoke("lead");
    post("join", new Guest().join(invitation("bob"))).ok();
  }

  private String operatorInvites(String name) {
    Caller invited = new Caller(name, Set.of(Role.READER), Set.of("BTC_USD"));
    return node.installation()
        .invitations()
        .issue(Attempt.local("caller.invite"), invited, null)
        .secret();
  }

  @Test
  void anInviterPassesOnNoMoreThanItHasAndNothingOnceRevoked() {
    Api lead = new Api(node.caller("lead", false, Set.of("BTC_USD"), Role.AUTHORITY, Role.READER));

    invite(lead, "ada", "guardian", "BTC_USD").refused(FORBIDDEN);
    invite(lead, "ada", "reader", "ETH_USD").refused(FORBIDDEN);
    invite(lead, "ada", "reader", "*").refused(FORBIDDEN);
    invite(admin, "ada", "reader", "BTC_USD,*").refused(INVALID_INPUT);
    String secret = secretOf(invite(lead, "ada", "reader", "BTC_USD"));
    post("offer", Json.object().put("invitation", secret)).ok();
    node.installation().callers().revoke("lead");
    post("join", ada.join(secret)).refused(UNAUTHORIZED);
  }

  @Test
  void aLogInNeedsAFreshChallengeAndThePasskeyOfSomebodyNotRevoked() {
    String[] session = bearer(post("join", ada.join(invitation("ada"))));
    post("join", ada.join(invitation("twin"))).refused(ALREADY_EXISTS);
    ObjectNode once = ada.logIn(nonce());
    post("log-in", once).ok();

    post("log-in", once).refused(UNAUTHORIZED);
    post("log-in", ada.logIn("invented")).refused(UNAUTHORIZED);
    post("log-in", new Guest().logIn(nonce())).refused(UNAUTHORIZED);
    post("log-in", new Guest().logIn(nonce()).set("credential_id", once.get("credential_id")))
        .refused(UNAUTHORIZED);
    ObjectNode slow = ada.logIn(nonce());
    clock.advance(Duration.ofMinutes(5));
    post("log-in", slow).refused(UNAUTHORIZED);

    node.installation().callers().revoke("ada");
    me(session).refused(UNAUTHORIZED);
    post("log-in", ada.logIn(nonce())).refused(UNAUTHORIZED);
    assertThat(admin.get(ROOT + "directory").ok().json().get("people")).isEmpty();
  }

  @Test
  void anOriginThatNoPasskeyCouldUseStopsTheStart() {
    for (String origin :
        List.of(
            "http://example.com",
            "https://10.0.0.1",
            "https://example.com/",
            "https://example.com:443",
            "https://Example.com")) {
      assertRefused(INVALID_INPUT, () -> new ConsoleSettings(origin));
    }
    assertThat(new ConsoleSettings("https://q.example.com:8443").rpId()).isEqualTo("q.example.com");
  }
}
