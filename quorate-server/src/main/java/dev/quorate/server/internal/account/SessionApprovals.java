package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.U64;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Tables;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Which approvals in one consensus were cast by a session key, so that revoking it can void them.
 */
record SessionApprovals(Sql sql, Bytes32 consensusKey) {
  void record(U64 index, List<Actor> approvers) {
    for (Actor actor : approvers) {
      Member member = actor.member();
      Tables.SESSION_APPROVAL.delete(sql, consensusKey, index, member.key());
      if (actor.bySessionKey()) {
        Tables.SESSION_APPROVAL.put(
            sql, consensusKey, index, member.key(), requireNonNull(member.session()).key());
      }
    }
  }

  /** For a batch's part, which takes its approvals from the whole. */
  void copy(U64 from, U64 to) {
    for (Row row : Tables.SESSION_APPROVAL.all(sql, consensusKey, from)) {
      Tables.SESSION_APPROVAL.put(
          sql, consensusKey, to, row.text("signer"), row.text("session_key"));
    }
  }

  /** The signers on whose behalf one of these keys approved. */
  Set<Bytes32> castByAnyOf(U64 index, Set<Bytes32> sessionKeys) {
    return Tables.SESSION_APPROVAL.all(sql, consensusKey, index).stream()
        .filter(row -> sessionKeys.contains(Bytes32.fromHex(row.text("session_key"))))
        .map(row -> Bytes32.fromHex(row.text("signer")))
        .collect(Collectors.toSet());
  }
}
