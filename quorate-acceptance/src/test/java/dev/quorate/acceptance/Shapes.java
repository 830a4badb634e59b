package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** JSON of an exact size, in the shapes that take the most memory to parse. */
final class Shapes {
  static final int MIB = 1 << 20;

  private Shapes() {}

  static byte[] padded(String json, int size) {
    byte[] text = json.getBytes(UTF_8);
    byte[] bytes = Arrays.copyOf(text, size);
    assertThat(text.length).isLessThanOrEqualTo(size);
    Arrays.fill(bytes, text.length, size, (byte) ' ');
    return bytes;
  }

  /** Each is an object with the one member {@code x}. */
  static List<byte[]> costly(int size) {
    return Stream.concat(
            Stream.of("[]", "0", "{}", "\"a\"", "1.5", "[".repeat(100) + "]".repeat(100))
                .map(item -> "[" + (item + ",").repeat((size - 16) / (item.length() + 1)) + "0]"),
            Stream.of(
                IntStream.range(0, size / 16 - 1)
                    .mapToObj(i -> "\"" + (1_000_000 + i) + "\":\"abc\"")
                    .collect(Collectors.joining(",", "{", "}")),
                // One character beyond Latin-1 doubles the memory of a whole string.
                "\"" + "a".repeat(Math.min(size, 8 * MIB) - 16) + "\u20AC\""))
        .map(value -> padded("{\"x\":" + value + "}", size))
        .toList();
  }

  static String nested(int depth) {
    return "[".repeat(depth) + "]".repeat(depth);
  }
}
