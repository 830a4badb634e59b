package dev.quorate.server.internal.http;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.store.RateLimit;
import io.javalin.http.Context;
import java.time.Clock;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Authenticate, authorise, run the route, and see that no refusal goes unrecorded. */
public final class Pipeline {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  private static final Pattern REQUEST_ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  // Strangers must not be able to fill the disk through the audit log.
  private static final RateLimit ANONYMOUS_ROWS = new RateLimit(5, 1000);

  private final Authenticator authenticator;
  private final Recorder recorder;
  private final RateLimit rateLimit;
  private final Clock clock;
  private final Metrics metrics;
  private final ConcurrentHashMap<String, Long> allowances = new ConcurrentHashMap<>();
  private final AtomicLong unrecordedAnonymous = new AtomicLong();

  public Pipeline(
      CallerService callers, Recorder recorder, RateLimit rateLimit, Clock clock, Metrics metrics) {
    this.authenticator = new Authenticator(callers);
    this.recorder = recorder;
    this.rateLimit = rateLimit;
    this.clock = clock;
    this.metrics = metrics;
  }

  void handle(Route route, Context context) {
    long start = System.nanoTime();
    String offered = context.header("X-Request-Id");
    String requestId =
        offered != null && REQUEST_ID.matcher(offered).matches() ? offered : Attempt.newRequestId();
    context.header("X-Request-Id", requestId);
    Request request = new Request(context, new Attempt(requestId, route.action()));
    try (MDC.MDCCloseable scope = MDC.putCloseable("request_id", requestId)) {
      try {
        admit(route, request, context);
        Replies.send(context, 200, route.handler().apply(request));
      } catch (RuntimeException e) {
        Refusal refusal =
            e instanceof Refusal known
                ? known
                : new Refusal(
                    ErrorCode.INTERNAL,
                    "the server failed; its log has the cause under request " + requestId,
                    e);
        refuse(route, request, context, refusal);
      }
    }
    metrics.request(route.action(), context.statusCode(), System.nanoTime() - start);
  }

  private void admit(Route route, Request request, Context context) {
    if (route.roles().isEmpty()) {
      return;
    }
    request.authenticatedAs(authenticator.authenticate(context));
    request.caller().requireAnyOf(route.roles());
    if (route.isRead()) {
      // Changes are charged in the store, inside their own transaction.
      rateLimit.charge(allowances, "read:" + request.caller().name(), clock.millis());
    } else {
      request.body();
      request.describeForAudit();
    }
  }

  private void refuse(Route route, Request request, Context context, Refusal refusal) {
    ErrorCode code = refusal.code();
    metrics.count("refusals", "action", route.action(), "code", code.wireName());
    if (code.httpStatus() >= 500) {
      LOG.error("{} failed: {}", route.action(), refusal.getMessage(), refusal.getCause());
    }
    boolean denied = code == ErrorCode.UNAUTHORIZED || code == ErrorCode.FORBIDDEN;
    if ((denied || !route.isRead()) && !request.attempt().isRefusalRecorded()) {
      audit(request, context, refusal);
    }
    Replies.refuse(context, refusal);
  }

  private void audit(Request request, Context context, Refusal refusal) {
    try {
      if (refusal.code() == ErrorCode.STORE_UNAVAILABLE) {
        throw refusal;
      }
      if (request.isAnonymous()) {
        describeStranger(request.attempt(), context);
      }
      request.describeForAudit();
      recorder.refuse(request.attempt(), refusal);
    } catch (Refusal notRecorded) {
      metrics.count("unaudited.refusals", "reason", notRecorded.code().wireName());
    }
  }

  private void describeStranger(Attempt attempt, Context context) {
    unrecordedAnonymous.incrementAndGet();
    ANONYMOUS_ROWS.charge(allowances, "anonymous", clock.millis());
    attempt.with(AuditField.CALLER, "anonymous@" + context.req().getRemoteAddr());
    long skipped = unrecordedAnonymous.getAndSet(0) - 1;
    if (skipped > 0) {
      attempt.with(AuditField.DETAIL, skipped + " earlier anonymous attempts have no row");
    }
  }
}
