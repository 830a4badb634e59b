package dev.quorate.core.mint.internal;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A value in MobileCoin's structured hashing. */
sealed interface Digestible {
  void appendTo(Transcript transcript, String label);

  /**
   * As a field, such a value adds nothing. That is why a flat set hashes as it did before nesting.
   */
  boolean isOmitted();

  default Bytes32 digest(String label) {
    Transcript transcript = new Transcript("digestible");
    appendTo(transcript, label);
    return transcript.challenge("digest32");
  }

  record Primitive(String type, Blob data) implements Digestible {
    @Override
    public void appendTo(Transcript transcript, String label) {
      transcript.append(label, "prim");
      transcript.append(type, data.toBytes());
    }

    @Override
    public boolean isOmitted() {
      return data.length() == 0;
    }
  }

  /** An empty one also stands for an absent value. */
  record Sequence(List<Digestible> items) implements Digestible {
    @Override
    public void appendTo(Transcript transcript, String label) {
      transcript.append(label, items.isEmpty() ? "" : "seq");
      if (!items.isEmpty()) {
        transcript.append("len", new ByteWriter().u64(U64.of(items.size())).toBytes());
        items.forEach(item -> item.appendTo(transcript, ""));
      }
    }

    @Override
    public boolean isOmitted() {
      return items.isEmpty();
    }
  }

  record Aggregate(String name, List<Map.Entry<String, Digestible>> fields) implements Digestible {
    Aggregate(String name) {
      this(name, List.of());
    }

    Aggregate with(String field, Digestible value) {
      return new Aggregate(
          name, Stream.concat(fields.stream(), Stream.of(Map.entry(field, value))).toList());
    }

    @Override
    public void appendTo(Transcript transcript, String label) {
      transcript.append(label, "agg");
      transcript.append("name", name);
      fields.stream()
          .filter(field -> !field.getValue().isOmitted())
          .forEach(field -> field.getValue().appendTo(transcript, field.getKey()));
      transcript.append(label, "agg-end");
      transcript.append("name", name);
    }

    @Override
    public boolean isOmitted() {
      return false;
    }
  }
}
