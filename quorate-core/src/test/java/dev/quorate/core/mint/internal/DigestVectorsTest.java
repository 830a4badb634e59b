package dev.quorate.core.mint.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.Hex;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledIfEnvironmentVariable(
    named = "QUORATE_VECTORS",
    matches = ".+",
    disabledReason = "QUORATE_VECTORS does not name the folder of published vectors")
class DigestVectorsTest {
  @TestFactory
  Stream<DynamicTest> structuredValuesHashAsUpstream() throws IOException {
    return cases("digestible.json")
        .valueStream()
        .map(
            each ->
                dynamicTest(
                    each.get("digest").asText(),
                    () ->
                        assertThat(
                                value(each.get("value")).digest(each.get("label").asText()).toHex())
                            .isEqualTo(each.get("digest").asText())));
  }

  @ParameterizedTest
  @CsvSource({"governors.json, digest", "mint-prefixes-derived.json, hash"})
  void recordedTranscriptsGiveTheirDigests(String file, String digest) throws IOException {
    assertThat(cases(file).valueStream().filter(each -> each.has("transcript")))
        .isNotEmpty()
        .allSatisfy(
            each -> {
              Transcript transcript = new Transcript("digestible");
              each.get("transcript")
                  .forEach(
                      call ->
                          transcript.append(
                              call.get(0).asText(), Hex.decode(call.get(1).asText())));
              assertThat(transcript.challenge("digest32").toHex())
                  .isEqualTo(each.get(digest).asText());
            });
  }

  private static JsonNode cases(String file) throws IOException {
    Path path = Path.of(System.getenv("QUORATE_VECTORS"), "mobilecoin", file);
    JsonNode cases = new ObjectMapper().readTree(path.toFile()).get("cases");
    assertThat(cases).isNotEmpty();
    return cases;
  }

  private static Digestible value(JsonNode json) {
    if (json.has("prim")) {
      return new Digestible.Primitive(
          json.get("prim").asText(), Blob.fromHex(json.get("hex").asText()));
    }
    if (json.has("agg")) {
      return new Digestible.Aggregate(
          json.get("agg").asText(),
          json.get("fields")
              .valueStream()
              .map(field -> Map.entry(field.get(0).asText(), value(field.get(1))))
              .toList());
    }
    return new Digestible.Sequence(
        json.path("seq").valueStream().map(DigestVectorsTest::value).toList());
  }
}
