package dev.quorate.acceptance.stored;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;

/** What a server says may gain fields in a later release, but must lose or change nothing. */
final class Replies {
  private Replies() {}

  static void assertHolds(String place, JsonNode recorded, JsonNode now) {
    assertThat(now.getNodeType()).as(place).isEqualTo(recorded.getNodeType());
    if (recorded.isObject()) {
      recorded
          .properties()
          .forEach(
              field ->
                  assertHolds(
                      place + "." + field.getKey(), field.getValue(), now.path(field.getKey())));
    } else if (recorded.isArray()) {
      assertThat(now.size()).as(place).isEqualTo(recorded.size());
      for (int i = 0; i < recorded.size(); i++) {
        assertHolds(place + "[" + i + "]", recorded.get(i), now.get(i));
      }
    } else {
      assertThat(now).as(place).isEqualTo(recorded);
    }
  }
}
