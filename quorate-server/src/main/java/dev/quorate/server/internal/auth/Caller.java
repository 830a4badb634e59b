package dev.quorate.server.internal.auth;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * A named party with its permissions.
 *
 * @param scopes the scopes that it may act on (market ids, token:ID and vault:NAME), or {@link
 *     #ALL_SCOPES} alone
 */
public record Caller(String name, Set<Role> roles, Set<String> scopes) {
  public static final String ALL_SCOPES = "*";

  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,63}");

  private static final Pattern SCOPE = Pattern.compile("[^,\\p{C}]{1,128}");

  public Caller {
    requireName(name);
    if (roles.isEmpty()) {
      throw Refusal.invalid("a caller needs at least one role");
    }
    // They are stored joined by commas, so one name must not be able to become two.
    if (scopes.stream().anyMatch(scope -> !SCOPE.matcher(scope).matches())) {
      throw Refusal.invalid("each of a caller's scopes is a market id, token:ID, vault:NAME or *");
    }
    roles = Collections.unmodifiableSet(EnumSet.copyOf(roles));
    scopes = Collections.unmodifiableSet(new TreeSet<>(scopes));
  }

  public static void requireName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw Refusal.invalid(
          "a caller's name is 1 to 64 of a-z, 0-9 and . _ - and starts with a letter or digit");
    }
  }

  public void requireAnyOf(Set<Role> needed) {
    if (Collections.disjoint(roles, needed)) {
      throw forbidden("needs one of the roles " + new TreeSet<>(needed));
    }
  }

  public boolean mayActOn(String scope) {
    return scopes.contains(ALL_SCOPES) || scopes.contains(scope);
  }

  public void requireScope(String scope) {
    if (!mayActOn(scope)) {
      throw forbidden("has no permission for scope " + scope);
    }
  }

  /** For actions whose effect is not confined to one scope. */
  public void requireAllScopes() {
    if (!scopes.contains(ALL_SCOPES)) {
      throw forbidden("needs permission for all scopes");
    }
  }

  /** Nobody can pass on more than they have. */
  public void requireAllThatIsGivenTo(Caller other) {
    other.roles.forEach(role -> requireAnyOf(Set.of(role)));
    other.scopes.forEach(this::requireScope);
  }

  /** Whether {@link #requireAllThatIsGivenTo} would pass. */
  public boolean hasAllThatIsGivenTo(Caller other) {
    return roles.containsAll(other.roles) && other.scopes.stream().allMatch(this::mayActOn);
  }

  @Override
  public String toString() {
    return name + " as " + roles + " for " + scopes;
  }

  private Refusal forbidden(String reason) {
    return new Refusal(ErrorCode.FORBIDDEN, "caller " + name + " " + reason);
  }
}
