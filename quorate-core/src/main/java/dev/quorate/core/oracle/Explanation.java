package dev.quorate.core.oracle;

/** A pointer or note that backs an item. */
public record Explanation(Kind kind, String text) {
  /** What the text is. */
  public enum Kind {
    URL,
    DOC,
    NOTE
  }

  public Explanation {
    BundleCodec.requireEncodable("an explanation", text);
  }
}
