package dev.quorate.client.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Printable;

/** Configuration files. */
public final class Toml {
  private static final int MAX_PARTS = 100_000;

  private Toml() {}

  public static Value parse(byte[] bytes) {
    String text = InputFiles.decode(bytes);
    // The parser builds its whole tree in one call, so the parts are counted beforehand.
    if (text.chars().filter(each -> "[{,=.".indexOf(each) >= 0).count() > MAX_PARTS) {
      throw new Refusal(ErrorCode.TOO_LARGE, "the TOML has too many parts: over " + MAX_PARTS + " brackets, commas, dots and equals signs");
    }
    try {
      return Value.of(new TomlMapper().readTree(text));
    } catch (JsonProcessingException e) {
      throw Refusal.invalid(
          "not valid TOML" + JsonReader.placeOf(e.getLocation()) + ": " + Printable.of(e.getOriginalMessage(), 80));
    }
  }

  /** A string literal. JSON's escapes are a subset of TOML's. */
  public static String quote(Object text) {
    return Json.compact(JsonNodeFactory.instance.textNode(text.toString()));
  }
}
