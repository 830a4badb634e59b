package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.U64;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.account.AccountSettings;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.auth.Preset;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.mint.MintSettings;
import dev.quorate.server.internal.setup.Credentials;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "caller", description = "Say who may call the server, and for what.")
final class CallerCommands {
  static final class Grant {
    @Option(
        names = "--preset",
        paramLabel = "PRESET",
        description = "The roles of one of: ${COMPLETION-CANDIDATES}.")
    private @Nullable Preset preset;

    @Option(
        names = "--role",
        split = ",",
        paramLabel = "ROLE",
        description = "One or more of: ${COMPLETION-CANDIDATES}.")
    private Set<Role> singleRoles = Set.of();

    @Option(
        names = "--scope",
        split = ",",
        paramLabel = "SCOPE",
        description = "What it may act on: a market's id, token:ID or vault:NAME.")
    private List<String> named = List.of();

    @Option(
        names = "--market",
        split = ",",
        paramLabel = "MARKET",
        description = "A market that it may act on.")
    private List<MarketId> markets = List.of();

    @Option(
        names = {"--all-scopes", "--all-markets"},
        description = "It may act on every market, token and account, and on what spans them.")
    private boolean allScopes;

    @Option(
        names = "--token",
        split = ",",
        paramLabel = "ID",
        description = "A token that it may submit mint transactions for.")
    private List<U64> tokens = List.of();

    @Option(
        names = "--vault",
        split = ",",
        paramLabel = "ACCOUNT",
        description = "A smart account that it may read and carry proofs for.")
    private List<String> accounts = List.of();

    Caller to(String name) {
      Set<Role> roles = new TreeSet<>(singleRoles);
      if (preset != null) {
        roles.addAll(preset.roles());
      }
      if (roles.isEmpty()) {
        throw new WrongUsage("give --preset or --role");
      }
      Set<String> scopes = new TreeSet<>();
      named.forEach(scope -> scopes.add(Scopes.parse(scope)));
      markets.forEach(market -> scopes.add(market.value()));
      tokens.forEach(token -> scopes.add(MintSettings.scopeOf(token)));
      accounts.forEach(account -> scopes.add(AccountSettings.scopeOf(account)));
      boolean needsScope =
          preset != null
              || !Collections.disjoint(
                  roles,
                  EnumSet.complementOf(
                      EnumSet.of(
                          Role.READER,
                          Role.MONITOR,
                          Role.WITNESSED,
                          Role.APPLICATION,
                          Role.COORDINATOR)));
      if (allScopes ? !scopes.isEmpty() : scopes.isEmpty() && needsScope) {
        throw new WrongUsage(
            "give --scope (or any of --market, --token and --vault), or else --all-scopes");
      }
      return new Caller(name, roles, allScopes ? Set.of(Caller.ALL_SCOPES) : scopes);
    }
  }

  @Command(description = "Add a caller, and write the profile and credential to hand to it.")
  void add(
      @Parameters(paramLabel = "NAME") String name,
      @Mixin Grant grant,
      @Option(
              names = "--certificate",
              description = "Issue a client certificate instead of a bearer token.")
          boolean certificate,
      @Option(
              names = "--url",
              paramLabel = "URL",
              description = "How the caller reaches the server (default: as the admin does).")
          @Nullable String url,
      @Option(
              names = "--out",
              paramLabel = "DIR",
              description = "Where to write the files (default: callers/NAME in the installation).")
          @Nullable Path folder,
      @Mixin Local local,
      @Mixin Output out) {
    Caller caller = grant.to(name);
    Path profile = local.with(here -> new Credentials(here).add(caller, certificate, url, folder));
    out.result(
        Json.object().put("name", name).put("profile", profile.toString()), profile.toString());
  }

  @Command(
      description = "Print a single-use link with which a person joins, by a passkey or a wallet.")
  void invite(
      @Parameters(paramLabel = "NAME") String name,
      @Mixin Grant grant,
      @Mixin Local local,
      @Mixin Output out) {
    Caller caller = grant.to(name);
    String link = local.with(here -> new Credentials(here).invite(caller));
    out.result(Json.object().put("name", name).put("link", link), link);
  }

  @Command(description = "List the callers.")
  void list(@Mixin Local local, @Mixin Output out) {
    List<CallerService.Listed> callers = local.with(here -> here.callers().list());
    ArrayNode rows = Json.array(callers, CallerCommands::toJson);
    out.result(
        Json.object().set("callers", rows),
        Output.table(rows, "name", "status", "credential", "roles", "scopes"));
  }

  @Command(description = "Shut a caller out, from its next request on.")
  void revoke(@Parameters(paramLabel = "NAME") String name, @Mixin Local local, @Mixin Output out) {
    local.with(here -> here.callers().revoke(name));
    out.result(Json.object().put("name", name).put("status", "revoked"), "Revoked " + name);
  }

  private static JsonNode toJson(CallerService.Listed listed) {
    ObjectNode json =
        Json.object()
            .put("name", listed.caller().name())
            .put("status", listed.revoked() ? "revoked" : "active")
            .put("credential", listed.credential());
    json.set("roles", Json.strings(listed.caller().roles()));
    json.set("scopes", Json.strings(listed.caller().scopes()));
    // The older name, which scripts may read.
    return json.set("markets", Json.strings(listed.caller().scopes()));
  }
}
