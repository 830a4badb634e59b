package dev.quorate.server.internal.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.PersonKey;
import dev.quorate.server.internal.auth.Preset;
import dev.quorate.server.internal.auth.Role;
import java.util.Locale;
import java.util.Set;

/** People, their roles and their keys, as the routes give them. */
final class PeopleJson {
  private static final String NAME = "name";
  private static final String ROLES = "roles";
  private static final String SCOPES = "scopes";
  // The first name of scopes, which is still read and written.
  private static final String MARKETS = "markets";

  private PeopleJson() {}

  static Caller readGrant(Value json) {
    Value scopes = json.get(json.get(MARKETS).isPresent() ? MARKETS : SCOPES);
    Set<String> given = Set.copyOf(scopes.list(Value::text));
    if (json.get(SCOPES).isPresent()
        && !given.equals(Set.copyOf(json.get(SCOPES).list(Value::text)))) {
      throw Refusal.invalid("scopes and markets are two names for one list; give one of them");
    }
    return new Caller(
        json.get(NAME).text(),
        Set.copyOf(json.get(ROLES).list(role -> role.choice(Role.class))),
        given);
  }

  static ObjectNode grant(Caller caller) {
    return grantSeenBy(caller, caller).set(MARKETS, Json.strings(caller.scopes()));
  }

  /** Somebody else's scopes tell the viewer of no account or market that is closed to it. */
  static ObjectNode grantSeenBy(Caller viewer, Caller caller) {
    ObjectNode json = Json.object().put(NAME, caller.name());
    json.set(ROLES, Json.strings(caller.roles()));
    Preset.of(caller.roles()).ifPresent(preset -> json.set("preset", preset(preset)));
    return json.set(
        SCOPES,
        Json.strings(
            caller.scopes().stream()
                .filter(scope -> scope.equals(Caller.ALL_SCOPES) || viewer.mayActOn(scope))
                .toList()));
  }

  static JsonNode preset(Preset preset) {
    return Json.object()
        .put(NAME, preset.toString())
        .put("description", preset.description())
        .set(ROLES, Json.strings(preset.roles().stream().sorted().toList()));
  }

  static JsonNode key(PersonKey key) {
    ObjectNode json = Json.object().put("kind", key.kind().name().toLowerCase(Locale.ROOT));
    key.address().ifPresent(address -> json.put("address", address));
    return json.set("signer", signer(key));
  }

  /** In the form in which an account takes a signer. */
  static JsonNode signer(PersonKey key) {
    String type =
        switch (key.kind()) {
          case PASSKEY -> "P256_WEBAUTHN";
          case ETHEREUM -> "SECP256K1";
          case SOLANA -> "NATIVE";
        };
    ObjectNode json = Json.object().put("type", type).put("public_key", key.publicKey().toHex());
    return key.isPasskey() ? json.put("rp_id", key.rpId()) : json;
  }
}
