package dev.quorate.server.internal.http;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.store.RateLimit;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gives each refusal its audit row. Strangers, and callers over their rate limit, get only so many
 * rows: otherwise they could fill the disk, and so stop all signing.
 */
final class RefusalAudit {
  private static final RateLimit UNPAID_ROWS = new RateLimit(5, 1000);

  private final Recorder recorder;
  private final Clock clock;
  private final Metrics metrics;
  private final ConcurrentHashMap<String, Long> allowances = new ConcurrentHashMap<>();
  private final Map<String, Long> withoutRow = new ConcurrentHashMap<>();

  RefusalAudit(Recorder recorder, Clock clock, Metrics metrics) {
    this.recorder = recorder;
    this.clock = clock;
    this.metrics = metrics;
  }

  /** Returns the refusal to answer with, which is the rate limit's if the caller is over it. */
  Refusal record(Request request, Refusal refusal) {
    if (request.attempt().isRefusalRecorded()) {
      return refusal;
    }
    if (refusal.code() == ErrorCode.STORE_UNAVAILABLE || !hasRoom(request, refusal)) {
      return unaudited(
          refusal,
          refusal.code() == ErrorCode.STORE_UNAVAILABLE ? refusal.code() : ErrorCode.RATE_LIMITED);
    }
    try {
      request.describeForAudit();
      recorder.refuse(request.attempt(), refusal);
      return refusal;
    } catch (Refusal instead) {
      return instead.code() == ErrorCode.RATE_LIMITED
          ? record(request, instead)
          : unaudited(refusal, instead.code());
    }
  }

  private boolean hasRoom(Request request, Refusal refusal) {
    if (!request.isAnonymous() && refusal.code() != ErrorCode.RATE_LIMITED) {
      return true;
    }
    String party = request.isAnonymous() ? "" : request.callerName();
    try {
      UNPAID_ROWS.charge(allowances, party, clock.millis());
    } catch (Refusal full) {
      withoutRow.merge(party, 1L, Long::sum);
      return false;
    }
    request.attempt().with(AuditField.CALLER, request.callerName());
    Long skipped = withoutRow.remove(party);
    if (skipped != null) {
      request
          .attempt()
          .with(AuditField.DETAIL, skipped + " earlier attempts like this have no row");
    }
    return true;
  }

  private Refusal unaudited(Refusal refusal, ErrorCode reason) {
    metrics.count("unaudited.refusals", "reason", reason.wireName());
    return refusal;
  }
}
