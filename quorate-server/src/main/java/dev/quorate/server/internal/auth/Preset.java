package dev.quorate.server.internal.auth;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The sets of roles that people are usually given. */
public enum Preset {
  // It has every other preset's roles, since nobody can pass on a role that they lack.
  ADMIN(
      "Does all that the others do. Also creates accounts and markets, and invites and revokes"
          + " people.",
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

  /** The preset that has exactly these roles. */
  public static Optional<Preset> of(Set<Role> roles) {
    return Stream.of(values()).filter(preset -> preset.roles.equals(roles)).findFirst();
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
