package dev.quorate.server.internal.auth;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The sets of roles that people are usually given. */
public enum Preset {
  // It has every other preset's roles, since nobody can pass on a role that they lack.
  ADMIN(
      "Creates accounts and markets, invites and revokes people, and does all that a member, an"
          + " auditor and a guardian do.",
      Role.AUTHORITY,
      Role.SUBMITTER,
      Role.READER,
      Role.AUDITOR,
      Role.GUARDIAN,
      Role.MONITOR),
  MEMBER("Proposes and approves, in accounts that have them as a signer.", Role.SUBMITTER),
  VIEWER("Sees accounts and markets, and changes nothing.", Role.READER),
  AUDITOR("Sees accounts and markets, and searches and exports the audit log.", Role.AUDITOR),
  GUARDIAN(
      "Watches the server and its cosigners, and pauses markets.", Role.GUARDIAN, Role.MONITOR);

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of makes an unmodifiable one.
  private final Set<Role> roles;

  Preset(String description, Role... roles) {
    this.description = description;
    this.roles = Set.of(roles);
  }

  /** The preset that has exactly these roles, or ADMIN for more than it has. */
  public static Optional<Preset> of(Set<Role> roles) {
    return roles.containsAll(ADMIN.roles)
        ? Optional.of(ADMIN)
        : Stream.of(values()).filter(preset -> preset.roles.equals(roles)).findFirst();
  }

  public String description() {
    return description;
  }

  public Set<Role> roles() {
    return roles;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
