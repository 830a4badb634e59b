package dev.quorate.server.internal.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.Preset;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.store.OneShots;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.Set;

/** Who has joined and who is invited, and an authority's changes to both. */
record RosterRoutes(Store store, Recorder recorder, Clock clock) {
  private static final String ROOT = PeopleRoutes.ROOT;
  private static final Set<Role> AUTHORITY = Set.of(Role.AUTHORITY);

  List<Route> routes() {
    return List.of(
        Route.get(ROOT + "roster", "people.roster", Route.ANY_ROLE, this::everyone),
        Route.get(ROOT + "directory", "people.list", Route.ANY_ROLE, request -> passkeys()),
        Route.post(ROOT + "revoke", "people.revoke", AUTHORITY, this::revoke),
        Route.get(ROOT + "presets", "people.presets", Route.ANY_ROLE, request -> presets()),
        Route.post(ROOT + "invitations", "people.invite", AUTHORITY, this::invite),
        Route.get(ROOT + "invitations", "people.invitations", AUTHORITY, this::pending),
        Route.post(ROOT + "invitations/withdraw", "people.withdraw", AUTHORITY, this::withdraw));
  }

  private JsonNode everyone(Request request) {
    Caller viewer = request.caller();
    return Json.object()
        .set(
            "people",
            Json.array(
                roster().all(),
                person ->
                    PeopleJson.grantSeenBy(viewer, person.caller())
                        .put("revoked", person.revoked())
                        .put("revocable", person.isRevocableBy(viewer))
                        .set("keys", Json.array(person.keys(), PeopleJson::key))));
  }

  /** Its readers were promised a passkey for each name, so those with none are left out. */
  private JsonNode passkeys() {
    ObjectNode json = Json.object();
    var people = json.putArray("people");
    for (Roster.Person person : roster().all()) {
      person.keys().stream()
          .filter(key -> !person.revoked() && key.isPasskey())
          .forEach(
              key ->
                  people
                      .addObject()
                      .put("name", person.caller().name())
                      .set("signer", PeopleJson.signer(key)));
    }
    return json;
  }

  private JsonNode revoke(Request request) {
    return Json.object()
        .put("name", roster().revoke(request.attempt(), request.caller(), nameIn(request)));
  }

  private static JsonNode presets() {
    return Json.object().set("presets", Json.array(List.of(Preset.values()), PeopleJson::preset));
  }

  private JsonNode invite(Request request) {
    Caller invited =
        PeopleJson.readGrant(request.body().allowing("name", "roles", "scopes", "markets"));
    Invitations.Issued issued =
        new Invitations(recorder).issue(request.attempt(), invited, request.caller());
    return Json.object()
        .put("invitation", issued.secret())
        .put("expires_at_ms", Long.toString(issued.expiresAtMs()));
  }

  private JsonNode pending(Request request) {
    return Json.object()
        .set(
            "invitations",
            Json.array(
                store.read(sql -> Invitations.pending(new OneShots(sql, clock.millis()))),
                pending -> {
                  ObjectNode json =
                      PeopleJson.grantSeenBy(request.caller(), pending.invited())
                          .put("expires_at_ms", Long.toString(pending.expiresAtMs()));
                  return pending.by() == null ? json : json.put("by", pending.by());
                }));
  }

  private JsonNode withdraw(Request request) {
    return Json.object()
        .put(
            "name",
            new Invitations(recorder)
                .withdraw(request.attempt(), nameIn(request), request.caller()));
  }

  private Roster roster() {
    return new Roster(store, recorder);
  }

  private static String nameIn(Request request) {
    return request.body().allowing("name").get("name").text();
  }
}
