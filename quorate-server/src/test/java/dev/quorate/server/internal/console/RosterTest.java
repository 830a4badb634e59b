package dev.quorate.server.internal.console;

import static dev.quorate.core.ErrorCode.FORBIDDEN;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.NOT_FOUND;
import static dev.quorate.core.ErrorCode.UNAUTHORIZED;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static dev.quorate.server.internal.testing.GuestWallet.Chain.ETHEREUM;
import static dev.quorate.server.internal.testing.GuestWallet.Chain.SOLANA;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.auth.Preset;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Guest;
import dev.quorate.server.internal.testing.GuestWallet;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RosterTest extends ConsoleTest {
  private final GuestWallet wallet = new GuestWallet(SOLANA, "ops");

  private Api lead() {
    return new Api(node.caller("lead", false, Set.of("BTC_USD"), Role.AUTHORITY, Role.GUARDIAN));
  }

  private String[] joins(String name, String role, String scope) {
    String invitation = secretOf(invite(admin, name, role, scope));
    return bearer(join(invitation, name, new GuestWallet(ETHEREUM, name)::prove));
  }

  private static String naming(String name) {
    return Json.compact(Json.object().put("name", name));
  }

  @Test
  void theRosterHasEveryKeyAndTheOlderDirectoryOnlyPasskeys() {
    post("join", new Guest().join(invitation("finance"))).ok();
    String body = "{'name':'ops','roles':['submitter'],'scopes':['BTC_USD','vault:secret']}";
    join(secretOf(admin.post(ROOT + "invitations", body.replace('\'', '"'))), "ops", wallet::prove)
        .ok();

    JsonNode ops = admin.get(ROOT + "roster").ok().json().at("/people/1");

    assertThat(
            List.of("/name", "/preset/name", "/scopes/1", "/keys/0/address", "/keys/0/signer/type"))
        .extracting(field -> ops.at(field).asText())
        .containsExactly("ops", "member", "vault:secret", wallet.address(), "NATIVE");
    assertThat(lead().get(ROOT + "roster").ok().text()).contains("ops").doesNotContain("secret");
    assertThat(admin.get(ROOT + "directory").ok().json().findValuesAsText("name"))
        .containsExactly("finance");
    stranger.get(ROOT + "roster").refused(UNAUTHORIZED);
    admin
        .post(ROOT + "invitations", body.replace("}", ",'markets':['*']}").replace('\'', '"'))
        .refused(INVALID_INPUT);
  }

  @Test
  void anAuthorityRevokesOnlyOtherPeopleWhoHaveNoMoreThanItHas() {
    Api lead = lead();
    String[] guardian = joins("guardian", "guardian", "BTC_USD");
    String[] owner = joins("owner", "authority", "BTC_USD");
    joins("auditor", "auditor", "BTC_USD");
    joins("wide", "guardian", "*");
    node.caller("program", false, Set.of("BTC_USD"), Role.GUARDIAN);
    assertThat(lead.get(ROOT + "roster").json().get("people"))
        .filteredOn(person -> person.get("revocable").asBoolean())
        .extracting(person -> person.get("name").asText())
        .containsExactly("guardian", "owner");

    lead.post(ROOT + "revoke", naming("auditor")).refused(FORBIDDEN);
    lead.post(ROOT + "revoke", naming("wide")).refused(FORBIDDEN);
    lead.post(ROOT + "revoke", naming("program")).refused(NOT_FOUND);
    stranger.post(ROOT + "revoke", naming("owner"), owner).refused(FORBIDDEN);
    stranger.post(ROOT + "revoke", naming("wide"), guardian).refused(FORBIDDEN);
    me(guardian).ok();

    lead.post(ROOT + "revoke", naming("guardian")).ok();

    me(guardian).refused(UNAUTHORIZED);
    assertThat(admin.get(ROOT + "roster").json().findValuesAsText("revoked"))
        .containsExactly("false", "true", "false", "false");
  }

  @Test
  void ofTwoWhoRevokeEachOtherAtOnceOneIsLeft() {
    List<String> names = List.of("first", "second");
    List<String[]> sessions = names.stream().map(name -> joins(name, "authority", "*")).toList();

    assertThat(
            together(
                2,
                i ->
                    stranger
                        .post(ROOT + "revoke", naming(names.get(1 - i)), sessions.get(i))
                        .status()))
        .containsExactlyInAnyOrder(200, 401);
  }

  @Test
  void anInvitationIsListedWithoutItsSecretUntilUsedExpiredOrWithdrawnByItsMaker() {
    Api lead = lead();
    String withdrawn = secretOf(invite(lead, "ops", "guardian", "BTC_USD"));
    invitation("late");
    String[] guardian = joins("guardian", "guardian", "*");
    assertThat(lead.get(ROOT + "invitations").ok().text()).doesNotContain(withdrawn);
    assertThat(lead.get(ROOT + "invitations").json().findValuesAsText("by"))
        .containsExactly("everything", "lead");
    stranger.send("GET", ROOT + "invitations", "", guardian).refused(FORBIDDEN);

    lead.post(ROOT + "invitations/withdraw", naming("late")).refused(FORBIDDEN);
    lead.post(ROOT + "invitations/withdraw", naming("guardian")).refused(NOT_FOUND);
    lead.post(ROOT + "invitations/withdraw", naming("ops")).ok();

    join(withdrawn, "ops", wallet::prove).refused(UNAUTHORIZED);
    assertThat(lead.get(ROOT + "invitations").json().findValuesAsText("name"))
        .containsExactly("late");
    clock.advance(Duration.ofDays(1));
    assertThat(lead.get(ROOT + "invitations").json().get("invitations")).isEmpty();
  }

  @Test
  void anAdminCanGiveEveryPreset() {
    Api first = new Api(node.caller("first", Preset.ADMIN.roles().toArray(Role[]::new)));
    JsonNode presets = first.get(ROOT + "presets").ok().json().get("presets");
    assertThat(presets).hasSize(Preset.values().length);

    for (JsonNode preset : presets) {
      ObjectNode grant = Json.object().put("name", "some-" + preset.get("name").asText());
      grant.<ObjectNode>set("roles", preset.get("roles")).putArray("scopes").add("*");
      String secret = secretOf(first.post(ROOT + "invitations", Json.compact(grant)));
      assertThat(post("offer", Json.object().put("invitation", secret)).json().get("preset"))
          .isEqualTo(preset);
    }
  }
}
