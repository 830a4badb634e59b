package dev.quorate.acceptance.api;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Routes and their fields, from OpenAPI. Schemas are spelled out, as their names bind nobody. */
final class HttpSurface {
  private static final List<String> LIMITS =
      List.of("minimum", "maximum", "pattern", "minItems", "maxItems", "minLength", "maxLength");

  private final JsonNode document;
  private final Surface surface = new Surface();

  private HttpSurface(JsonNode document) {
    this.document = document;
  }

  static Surface of(JsonNode document) {
    HttpSurface reader = new HttpSurface(document);
    for (Map.Entry<String, JsonNode> path : document.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        reader.route(
            method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(), method.getValue());
      }
    }
    return reader.surface;
  }

  private void route(String route, JsonNode operation) {
    surface.offers(route, "is a route");
    operation.path("x-roles").forEach(role -> surface.offers(route, "admits " + role.asText()));
    for (JsonNode reference : operation.path("parameters")) {
      JsonNode parameter = resolve(reference);
      String name = parameter.get("in").asText() + " " + parameter.get("name").asText();
      surface.takes(route, name, parameter.path("required").asBoolean());
      value(route + " " + name, parameter.get("schema"), true, Set.of());
    }
    JsonNode body = resolve(operation.path("requestBody"));
    surface.takes(route, "a body", body.path("required").asBoolean());
    body.path("content")
        .forEach(form -> value(route + " request", form.path("schema"), true, Set.of()));
    for (Map.Entry<String, JsonNode> reply : operation.path("responses").properties()) {
      // Every route refuses in one form, so that is listed once.
      String owner = reply.getKey().equals("default") ? "refusal" : route + " " + reply.getKey();
      resolve(reply.getValue())
          .path("content")
          .forEach(form -> value(owner, form.path("schema"), false, Set.of()));
    }
  }

  private void value(String owner, JsonNode reference, boolean sent, Set<JsonNode> enclosing) {
    JsonNode schema = resolve(reference);
    List<String> types = texts(schema.path("type"));
    if (sent && !types.isEmpty()) {
      types.forEach(type -> surface.offers(owner, "can be " + type));
    } else {
      // A reply that gains a type, such as null, breaks its readers, so the types share a line.
      surface.offers(owner, "is " + (types.isEmpty() ? "a value" : String.join(" or ", types)));
    }
    Stream.of("enum", "const")
        .flatMap(keyword -> texts(schema.path(keyword)).stream())
        .forEach(choice -> surface.offers(owner, "has the value " + choice));
    if (sent) {
      LIMITS.stream()
          .filter(schema::has)
          .forEach(limit -> surface.needs(owner, limit + " " + schema.get(limit).asText()));
    }
    Set<JsonNode> within = new HashSet<>(enclosing);
    if (within.add(schema)) {
      parts(owner, schema, sent, within);
    }
  }

  private void parts(String owner, JsonNode schema, boolean sent, Set<JsonNode> within) {
    if (Stream.of("oneOf", "anyOf", "allOf").anyMatch(schema::has)) {
      throw new AssertionError(owner + " combines schemas, which HttpSurface cannot list yet");
    }
    List<String> required = texts(schema.path("required"));
    for (Map.Entry<String, JsonNode> field : schema.path("properties").properties()) {
      if (sent) {
        surface.takes(owner, field.getKey(), required.contains(field.getKey()));
      } else if (required.contains(field.getKey())) {
        surface.offers(owner, "always has " + field.getKey());
      }
      value(owner + "." + field.getKey(), field.getValue(), sent, within);
    }
    if (schema.has("items")) {
      value(owner + "[]", schema.get("items"), sent, within);
    }
    if (schema.path("additionalProperties").isObject()) {
      value(owner + ".*", schema.get("additionalProperties"), sent, within);
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref")
        ? resolve(document.requiredAt(node.get("$ref").asText().substring(1)))
        : node;
  }

  private static List<String> texts(JsonNode oneOrMany) {
    return (oneOrMany.isValueNode() ? Stream.of(oneOrMany) : oneOrMany.valueStream())
        .map(JsonNode::asText)
        .sorted()
        .toList();
  }
}
