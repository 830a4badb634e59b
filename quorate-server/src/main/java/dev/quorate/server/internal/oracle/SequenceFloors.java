package dev.quorate.server.internal.oracle;

import dev.quorate.core.U64;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.oracle.internal.SequenceScope;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Watermarks;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sequences as the witness knows them. A name is "SIDE/set" for every scope of a set, or
 * "SIDE/set/scope" for one.
 */
public final class SequenceFloors implements Watermarks {
  private static final String PREFIX = "sequence/";

  static String counter(SequenceScope scope) {
    String set = PREFIX + SequenceTables.Side.AGENT + "/" + scope.signerSet();
    return scope.name().isEmpty() ? set : set + "/" + scope.name();
  }

  @Override
  public String prefix() {
    return PREFIX;
  }

  /** One mark for each set, since under PER_EPOCH the scopes are without number. */
  @Override
  public Map<String, U64> read(Sql sql) {
    Map<String, U64> marks = new TreeMap<>();
    for (SequenceTables.Side side : SequenceTables.Side.values()) {
      sql.list(
              """
              SELECT id, highest FROM (
                SELECT id, (SELECT max(highest) FROM sequence_mark WHERE side = ? AND signer_set_id = s.id) AS highest
                FROM signer_set s) marks
              WHERE highest IS NOT NULL\
              """,
              row -> Map.entry(side + "/" + row.number("id"), row.u64("highest")),
              side.name())
          .forEach(mark -> marks.put(mark.getKey(), mark.getValue()));
    }
    return marks;
  }

  @Override
  public void raise(Sql sql, String name, U64 value, long nowMs) {
    String[] parts = name.split("/", 3);
    SequenceTables.Side side = SequenceTables.Side.valueOf(parts[0]);
    SequenceScope scope =
        new SequenceScope(
            new SignerSetId(Long.parseLong(parts[1])), parts.length > 2 ? parts[2] : "");
    SequenceTables sequences = new SequenceTables(sql);
    sequences.save(side, scope, sequences.marks(side, scope).withFloorAtLeast(value));
  }
}
