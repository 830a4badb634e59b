package dev.quorate.core.account;

import dev.quorate.core.internal.Checks;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a signer may do. */
public enum Permission {
  INITIATE(1),
  VOTE(2),
  EXECUTE(4);

  public static final Set<Permission> ALL = Set.of(values());

  private final int bit;

  Permission(int bit) {
    this.bit = bit;
  }

  public static int toMask(Set<Permission> permissions) {
    return permissions.stream().mapToInt(each -> each.bit).sum();
  }

  public static Set<Permission> fromMask(int mask) {
    Checks.inRange("a permission mask", mask, 0, 7);
    return Stream.of(values())
        .filter(each -> (mask & each.bit) != 0)
        .collect(Collectors.toUnmodifiableSet());
  }
}
