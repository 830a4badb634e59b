package dev.quorate.client.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Printable;

/** Configuration files. */
public final class Toml {
  private Toml() {}

  public static Value parse(byte[] bytes) {
    try {
      return Value.of(new TomlMapper().readTree(InputFiles.decode(bytes)));
    } catch (JsonProcessingException e) {
      throw Refusal.invalid(
          "not valid TOML" + Json.placeOf(e) + ": " + Printable.of(e.getOriginalMessage(), 80));
    }
  }

  /** A string literal. JSON's escapes are a subset of TOML's. */
  public static String quote(Object text) {
    return Json.compact(JsonNodeFactory.instance.textNode(text.toString()));
  }
}
