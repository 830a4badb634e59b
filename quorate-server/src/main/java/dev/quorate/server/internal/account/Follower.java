package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Causes;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.audit.Notary;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sees executions through without being asked: it finishes their signing, sends them again, and
 * records what became of them. All that it needs is in the store, so every instance can run one.
 */
final class Follower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final String FOLLOWING = "following payments";
  private static final long INTERVAL_MS = 1000;
  private static final long ROUNDS_BETWEEN_DOUBTS = 60;
  // A round must stay short: an expiry can be proved for less than a minute.
  private static final int MAX_SENDS_PER_ROUND = 32;

  private final Store store;
  private final Recorder recorder;
  private final Notary notary;
  private final Vault vault;
  // Two threads, so that a key store that hangs cannot make a payment's fate unknown.
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(2, Threads.daemon("quorate-executions"));
  private final Map<String, ErrorCode> failing = new ConcurrentHashMap<>();
  private volatile int inFlight;
  private String lastDoubtAsked = "";
  private long roundsUntilDoubts;

  Follower(Store store, Recorder recorder, Notary notary, Vault vault) {
    this.store = store;
    this.recorder = recorder;
    this.notary = notary;
    this.vault = vault;
  }

  void start(Metrics metrics) {
    repeat("signing executions", this::signUnsigned);
    metrics.gauge("payments.in.flight", () -> inFlight);
    metrics.gauge("payments.unfollowed", () -> failing.containsKey(FOLLOWING) ? 1 : 0);
    vault
        .tracker()
        .ifPresent(
            tracker ->
                repeat(
                    FOLLOWING,
                    () -> {
                      follow(tracker);
                      askAboutDoubts(tracker);
                    }));
  }

  /** Work that is cut short here is taken up at the next start. */
  @Override
  public void close() {
    timer.shutdown();
    try {
      if (!timer.awaitTermination(5, TimeUnit.SECONDS)) {
        LOG.warn("stopping while the key store or the RPC node is being asked");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void signUnsigned() {
    for (StoredExecution each : witnessed(ExecutionTable::unsigned)) {
      if (!timer.isShutdown()) {
        guarded(
            "signing transaction " + each.id().index() + " of " + each.id().account(),
            () -> sign(each));
      }
    }
  }

  private void sign(StoredExecution unsigned) {
    StoredExecution current =
        unsigned.stamp().life() == null
            ? unsigned
            : vault
                .tracker()
                .map(node -> node.expireIfOverdue(attempt(), unsigned))
                .orElse(unsigned);
    if (current.state() == State.UNSIGNED) {
      vault.complete(attempt(), current);
    }
  }

  private void follow(Tracker tracker) {
    List<StoredExecution> signed = witnessed(ExecutionTable::inFlight);
    inFlight = signed.size();
    List<StoredExecution> unseen = new ArrayList<>();
    for (int from = 0; from < signed.size(); from += SolanaRpc.MAX_STATUSES) {
      Tracker.Findings found =
          tracker.ask(signed.subList(from, Math.min(from + SolanaRpc.MAX_STATUSES, signed.size())));
      record(found.news());
      unseen.addAll(found.unseen());
    }
    Collections.shuffle(unseen);
    unseen.stream()
        .limit(MAX_SENDS_PER_ROUND)
        .takeWhile(unused -> !timer.isShutdown())
        .forEach(each -> tracker.send(attempt(), each));
  }

  /** A page a minute, or sooner while the node has answers. Its archive may have been away. */
  private void askAboutDoubts(Tracker tracker) {
    if (roundsUntilDoubts > 0) {
      roundsUntilDoubts--;
      return;
    }
    List<StoredExecution> page =
        store.read(
            sql -> new ExecutionTable(sql).unknownAfter(lastDoubtAsked, SolanaRpc.MAX_STATUSES));
    List<StoredExecution> news = page.isEmpty() ? List.of() : tracker.ask(page).news();
    record(news);
    lastDoubtAsked =
        page.size() < SolanaRpc.MAX_STATUSES
            ? ""
            : requireNonNull(page.get(page.size() - 1).signature()).toHex();
    roundsUntilDoubts = news.isEmpty() ? ROUNDS_BETWEEN_DOUBTS : 0;
  }

  /** Account by account, so that one which cannot be changed holds up no other. */
  private void record(List<StoredExecution> news) {
    news.stream()
        .collect(Collectors.groupingBy(each -> each.id().account()))
        .forEach(
            (account, executions) ->
                guarded(
                    "recording payments of " + account,
                    () ->
                        recorder.run(
                            attempt(),
                            transaction -> new Executions(transaction).advance(executions))));
  }

  /** Another request may have committed these and not be witnessed yet, or never be. */
  private List<StoredExecution> witnessed(Function<ExecutionTable, List<StoredExecution>> query) {
    record Snapshot(List<StoredExecution> executions, AuditLog.Head head) {}
    Snapshot seen =
        store.read(sql -> new Snapshot(query.apply(new ExecutionTable(sql)), AuditLog.head(sql)));
    if (!seen.executions().isEmpty()) {
      notary.cover(seen.head());
    }
    return seen.executions();
  }

  private void repeat(String job, Runnable round) {
    var unused =
        timer.scheduleWithFixedDelay(
            () -> guarded(job, round), 0, INTERVAL_MS, TimeUnit.MILLISECONDS);
  }

  /** Logs a failure once, and not at each try. */
  private void guarded(String job, Runnable work) {
    try {
      work.run();
      failing.remove(job);
    } catch (RuntimeException e) {
      ErrorCode code = e instanceof Refusal refusal ? refusal.code() : ErrorCode.INTERNAL;
      if (failing.put(job, code) != code) {
        LOG.atWarn()
            .setCause(code == ErrorCode.INTERNAL ? e : null)
            .log("{} failed, and will be tried again: {}", job, Causes.explain(e));
      }
    }
  }

  private static Attempt attempt() {
    return new Attempt(Attempt.newRequestId(), "account.follow_up")
        .with(AuditField.CALLER, "local:server");
  }
}
