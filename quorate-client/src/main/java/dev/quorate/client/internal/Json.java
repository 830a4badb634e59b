package dev.quorate.client.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.Refusal;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.function.Function;

/** Strict JSON: exact numbers, no repeated member, nothing after the value. */
public final class Json {
  private static final int MAX_DEPTH = 128;

  // Bounds the memory that a parsed document can take.
  private static final int MAX_TOKENS = 1_000_000;

  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(MAX_DEPTH)
                          .maxTokenCount(MAX_TOKENS)
                          .build())
                  .build())
          .setNodeFactory(new SmallObjects())
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** Most objects have two or three members, and a large file has hundreds of thousands of them. */
  private static final class SmallObjects extends JsonNodeFactory {
    @Override
    public ObjectNode objectNode() {
      return new ObjectNode(this, new LinkedHashMap<>(4));
    }
  }

  private Json() {}

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static <T> ArrayNode array(Collection<T> values, Function<T, JsonNode> toJson) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    values.forEach(value -> array.add(toJson.apply(value)));
    return array;
  }

  /** Each value's {@code toString}. */
  public static ArrayNode strings(Collection<?> values) {
    return array(values, value -> JsonNodeFactory.instance.textNode(value.toString()));
  }

  /** Bytes as numbers from 0 to 255. */
  public static ArrayNode numbers(byte[] bytes) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    for (byte each : bytes) {
      array.add(Byte.toUnsignedInt(each));
    }
    return array;
  }

  public static JsonNode parse(byte[] bytes) {
    return parse(InputFiles.decode(bytes));
  }

  public static JsonNode parse(String text) {
    if (text.isBlank()) {
      throw Refusal.invalid("expected JSON, but there is nothing");
    }
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      // Jackson's own message quotes the input, which may be a secret.
      throw Refusal.invalid("not valid JSON" + placeOf(e) + ": " + reasonFor(e));
    } catch (NumberFormatException e) {
      throw Refusal.invalid("not valid JSON: a number's exponent is too large");
    }
  }

  public static String compact(JsonNode json) {
    try {
      return MAPPER.writeValueAsString(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Indented by two, with a final line end. */
  public static String pretty(JsonNode json) {
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("")
            .withObjectEmptySeparator("");
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter(separators)
            .withObjectIndenter(indenter)
            .withArrayIndenter(indenter);
    try {
      return MAPPER.writer(printer).writeValueAsString(json) + "\n";
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String placeOf(JsonProcessingException e) {
    JsonLocation at = e.getLocation();
    return at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
  }

  private static String reasonFor(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    if (e instanceof StreamConstraintsException) {
      return "it is nested over "
          + MAX_DEPTH
          + " deep, has over a million parts, or has a name or number that is too long";
    }
    if (e instanceof JsonEOFException) {
      return "it ends early; a bracket or quote is not closed";
    }
    if (message.startsWith("Duplicate field")) {
      return "a member is given twice";
    }
    if (message.startsWith("Trailing token")) {
      return "there is more after the end of the value";
    }
    return "look for a comment, a stray or missing comma, or quotes that are not plain \"";
  }
}
