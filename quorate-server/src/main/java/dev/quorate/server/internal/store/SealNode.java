package dev.quorate.server.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base64Url;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of the {@link SealTree}, with its slots in order of name (docs/reference/formats.md). */
record SealNode(boolean leaf, List<Slot> slots) {
  static final SealNode EMPTY = new SealNode(true, List.of());

  /**
   * In a leaf, an entry. In a branch, a link to a child.
   *
   * @param name of the entry, or the lowest that belongs in the child; a branch's first child also
   *     takes all lower ones
   * @param value of the entry, or the hash of the child as it is stored
   * @param child the child's id, or 0 if it has none yet
   * @param changed the child, if it differs from what is stored
   */
  record Slot(String name, String value, long child, @Nullable SealNode changed) {
    static Slot entry(String name, String value) {
      return new Slot(name, value, 0, null);
    }

    Slot leadingTo(SealNode node) {
      return new Slot(name, "", child, node);
    }
  }

  static String hashOf(String text) {
    return Base64Url.encode(Bytes32.sha256(text.getBytes(UTF_8)).toBytes());
  }

  /** For text that has been checked against its hash. */
  static SealNode parse(String text) {
    List<String> lines = List.of(text.split("\n", -1));
    boolean leaf = lines.get(0).equals("leaf");
    List<Slot> slots = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] parts = line.split("\t", -1);
      slots.add(new Slot(parts[0], parts[1], leaf ? 0 : Long.parseLong(parts[2]), null));
    }
    return new SealNode(leaf, slots);
  }

  String toText() {
    StringBuilder text = new StringBuilder(leaf ? "leaf" : "branch");
    for (Slot slot : slots) {
      text.append('\n').append(slot.name()).append('\t').append(slot.value());
      if (!leaf) {
        text.append('\t').append(slot.child());
      }
    }
    return text.toString();
  }

  /** The last slot whose name is not above this one. In a leaf that may be none, which is -1. */
  int placeOf(String name) {
    int low = leaf ? 0 : 1;
    int high = slots.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (slots.get(middle).name().compareTo(name) <= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }
}
