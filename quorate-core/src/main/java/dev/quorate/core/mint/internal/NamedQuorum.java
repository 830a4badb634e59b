package dev.quorate.core.mint.internal;

import dev.quorate.core.quorum.Quorum;
import java.util.Map;

/**
 * A quorum with the names that its file gave to its parts.
 *
 * @param names by key or by group
 */
public record NamedQuorum(Quorum quorum, Map<Object, String> names) {
  public static NamedQuorum unnamed(Quorum quorum) {
    return new NamedQuorum(quorum, Map.of());
  }
}
