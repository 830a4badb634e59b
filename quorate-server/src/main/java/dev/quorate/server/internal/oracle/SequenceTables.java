package dev.quorate.server.internal.oracle;

import dev.quorate.client.oracle.SignRequest;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.oracle.internal.SequenceScope;
import dev.quorate.core.replay.SequenceMarks;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Sql;
import java.util.Comparator;
import java.util.Optional;

/** What the agent has signed and what the ledger has accepted. Primary keys back up every check. */
record SequenceTables(Sql sql) {
  private static final String BINDINGS =
      "SELECT sequence, market_id, epoch_id, bundle_hash FROM sequence_binding";

  /** The agent and the ledger keep separate marks, even on one server. */
  enum Side {
    AGENT,
    LEDGER
  }

  /** A floor that was raised for the whole set applies in each of its scopes. */
  SequenceMarks marks(Side side, SequenceScope scope) {
    return sql
        .list(
            "SELECT floor, highest FROM sequence_mark WHERE side = ? AND signer_set_id = ? AND"
                + " scope IN ('', ?)",
            row -> new SequenceMarks(row.u64("floor"), row.u64("highest")),
            side.name(),
            scope.signerSet().value(),
            scope.name())
        .stream()
        .reduce(
            SequenceMarks.UNUSED, (a, b) -> a.withFloorAtLeast(b.floor()).withUseOf(b.highest()));
  }

  void save(Side side, SequenceScope scope, SequenceMarks marks) {
    sql.update(
        """
        INSERT INTO sequence_mark (side, signer_set_id, scope, floor, highest) VALUES (?, ?, ?, ?, ?)
        ON CONFLICT (side, signer_set_id, scope) DO UPDATE SET floor = excluded.floor, highest = excluded.highest\
        """,
        side.name(),
        scope.signerSet().value(),
        scope.name(),
        marks.floor(),
        marks.highest());
  }

  /** The message that a sequence is bound to. */
  Optional<OracleMessage> boundTo(SequenceScope scope, U64 sequence) {
    return sql.first(
        BINDINGS + " WHERE signer_set_id = ? AND scope = ? AND sequence = ?",
        row -> message(scope.signerSet(), row),
        scope.signerSet().value(),
        scope.name(),
        sequence);
  }

  /** The request's message at the highest sequence that it was ever given. */
  Optional<OracleMessage> reservedFor(SignRequest request) {
    return sql
        .list(
            BINDINGS
                + " WHERE bundle_hash = ? AND signer_set_id = ? AND market_id = ? AND epoch_id = ?",
            row -> message(request.signerSet(), row),
            request.bundleHash(),
            request.signerSet().value(),
            request.market().value(),
            request.epoch())
        .stream()
        .max(Comparator.comparing(OracleMessage::sequence));
  }

  void bind(SequenceScope scope, OracleMessage message, SequenceMarks marks) {
    sql.update(
        "INSERT INTO sequence_binding (signer_set_id, scope, sequence, market_id, epoch_id,"
            + " bundle_hash) VALUES (?, ?, ?, ?, ?, ?)",
        scope.signerSet().value(),
        scope.name(),
        message.sequence(),
        message.market().value(),
        message.epoch(),
        message.bundleHash());
    save(Side.AGENT, scope, marks.withUseOf(message.sequence()));
  }

  boolean isAccepted(SequenceScope scope, U64 sequence) {
    return sql.first(
            "SELECT sequence FROM sequence_use WHERE signer_set_id = ? AND scope = ? AND sequence ="
                + " ?",
            row -> true,
            scope.signerSet().value(),
            scope.name(),
            sequence)
        .isPresent();
  }

  void accept(SequenceScope scope, U64 sequence, SequenceMarks marks) {
    sql.update(
        "INSERT INTO sequence_use (signer_set_id, scope, sequence) VALUES (?, ?, ?)",
        scope.signerSet().value(),
        scope.name(),
        sequence);
    save(Side.LEDGER, scope, marks);
  }

  private static OracleMessage message(SignerSetId set, Row row) {
    return new OracleMessage(
        new MarketId(row.text("market_id")),
        row.u64("epoch_id"),
        Bytes32.fromHex(row.text("bundle_hash")),
        set,
        row.u64("sequence"));
  }
}
