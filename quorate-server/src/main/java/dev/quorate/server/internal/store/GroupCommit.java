package dev.quorate.server.internal.store;

import dev.quorate.client.internal.Transport;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the writes that are waiting in one transaction, so that they share one sync to disk. */
public final class GroupCommit {
  private static final int MAX_GROUP = 128;
  private static final int MAX_WAITING = 4096;

  private final Consumer<Function<Sql, Integer>> transaction;
  private final BlockingQueue<Job<?>> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
  private final Thread thread = new Thread(this::drain, "quorate-writer");
  private final AtomicLong commits = new AtomicLong();
  private final AtomicLong writes = new AtomicLong();
  private volatile boolean failing;
  private volatile boolean closed;

  /** Counts since the start. */
  public record Totals(long commits, long writes) {}

  private static final class Job<T> {
    private final Function<Sql, T> work;
    private final CompletableFuture<T> outcome = new CompletableFuture<>();
    private @Nullable T uncommitted;

    Job(Function<Sql, T> work) {
      this.work = work;
    }

    void run(Sql sql) {
      uncommitted = work.apply(sql);
    }

    void release() {
      outcome.complete(uncommitted);
    }
  }

  GroupCommit(Consumer<Function<Sql, Integer>> transaction) {
    this.transaction = transaction;
    thread.setDaemon(true);
    thread.start();
  }

  <T> T submit(Function<Sql, T> work) {
    Job<T> job = new Job<>(work);
    synchronized (this) {
      if (closed || !waiting.offer(job)) {
        throw new Refusal(
            ErrorCode.STORE_UNAVAILABLE, "the store is closing or overloaded; try again");
      }
    }
    return Transport.await(job.outcome);
  }

  boolean isFailing() {
    return failing;
  }

  Totals totals() {
    return new Totals(commits.get(), writes.get());
  }

  /** Finishes what is waiting. */
  void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    try {
      waiting.put(new Job<>(sql -> "wakes the writer"));
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void drain() {
    try {
      do {
        List<Job<?>> group = new ArrayList<>(List.of(waiting.take()));
        waiting.drainTo(group, MAX_GROUP - 1);
        commit(group);
      } while (!closed || !waiting.isEmpty());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void commit(List<Job<?>> group) {
    List<Job<?>> finished = new ArrayList<>();
    AtomicBoolean insideJob = new AtomicBoolean();
    try {
      transaction.accept(
          sql -> {
            insideJob.set(true);
            for (Job<?> job : group) {
              job.run(sql);
              finished.add(job);
            }
            insideJob.set(false);
            return finished.size();
          });
    } catch (RuntimeException | Error e) {
      boolean storeFault =
          e instanceof Refusal refusal && refusal.code() == ErrorCode.STORE_UNAVAILABLE;
      if (storeFault) {
        failing = true;
      }
      // One job's own failure must not take its neighbours with it.
      List<Job<?>> others = new ArrayList<>(group);
      List<Job<?>> failed = insideJob.get() ? List.of(others.remove(finished.size())) : group;
      failed.forEach(job -> job.outcome.completeExceptionally(e));
      if (insideJob.get() && !others.isEmpty()) {
        commit(others);
      }
      return;
    }
    failing = false;
    commits.incrementAndGet();
    writes.addAndGet(group.size());
    group.forEach(Job::release);
  }
}
