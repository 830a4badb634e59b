package dev.quorate.acceptance;

import static dev.quorate.server.internal.testing.Fixtures.BTC;
import static dev.quorate.server.internal.testing.Fixtures.ETH;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static dev.quorate.server.internal.testing.Fixtures.request;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.oracle.AgentClient;
import dev.quorate.client.oracle.SignRequest;
import dev.quorate.client.oracle.SignResult;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.server.internal.testing.Api;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Clients that sign without pause, and the checks that must hold for all that they received. */
final class SigningLoad implements AutoCloseable {
  private final Queue<SignResult> received = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();
  private final AtomicLong highest = new AtomicLong(1);
  private final Set<ErrorCode> refusals = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads;
  private final List<Future<?>> clients = new ArrayList<>();
  private volatile boolean stopped;

  /** The function gives each client the agent to use for its next request. */
  SigningLoad(int clientCount, IntFunction<AgentClient> agents) {
    threads = Executors.newFixedThreadPool(clientCount);
    IntStream.range(0, clientCount)
        .forEach(id -> clients.add(threads.submit(() -> drive(id, agents))));
  }

  private Void drive(int id, IntFunction<AgentClient> agents) throws InterruptedException {
    Random random = new Random(id);
    for (int n = 0; !stopped; n++) {
      SignRequest request = request(n % 2 == 0 ? BTC : ETH, n, id + "/" + n);
      // Some fight over the latest sequences, which are the ones that a crash might forget.
      if (id % 4 == 0) {
        request =
            request.withSequence(U64.of(Math.max(1, highest.get() + random.nextInt(40) - 30)));
      }
      try {
        SignResult result = agents.apply(id + n).sign(request);
        received.add(result);
        count.incrementAndGet();
        highest.accumulateAndGet(result.message().sequence().bits(), Math::max);
      } catch (Refusal refusal) {
        refusals.add(refusal.code());
        Thread.sleep(refusal.code().isTransient() ? 50 : 0);
      }
    }
    return null;
  }

  int count() {
    return count.get();
  }

  Set<ErrorCode> refusals() {
    return refusals;
  }

  void awaitMore(int replies) {
    int target = count() + replies;
    // In small steps, so that only a stall fails and a slow machine does not.
    while (count() < target) {
      int step = Math.min(target, count() + 100);
      eventually(step + " requests are signed", () -> count() >= step);
    }
  }

  void assertNothingReusedOrLost(Api auditor) throws InterruptedException, ExecutionException {
    close();
    for (Future<?> client : clients) {
      client.get();
    }
    Map<String, String> messageBySequence = new HashMap<>();
    Set<String> logged = new HashSet<>();
    for (JsonNode row : auditor.auditRows("action=sign&result=success")) {
      String message =
          row.get("market_id").asText()
              + row.get("epoch_id").asText()
              + row.get("bundle_hash").asText();
      String sequence = row.get("sequence").asText();
      assertThat(messageBySequence.computeIfAbsent(sequence, unused -> message))
          .as("sequence " + sequence)
          .isEqualTo(message);
      logged.add(message + sequence + row.get("signer_key").asText());
    }

    List<String> signatures = new ArrayList<>();
    for (SignResult result : received) {
      OracleMessage message = result.message();
      result
          .approvals()
          .forEach(
              each ->
                  signatures.add(
                      message.market().value()
                          + message.epoch()
                          + message.bundleHash()
                          + message.sequence()
                          + each.key()));
    }
    assertThat(received.stream().map(result -> result.message().sequence()).distinct().count())
        .isEqualTo(count());
    assertThat(signatures)
        .isNotEmpty()
        .filteredOn(signature -> !logged.contains(signature))
        .isEmpty();
    auditor.get("/v1/audit/verification").ok();
    System.out.printf(
        "%d replies with %d signatures; %d audit rows%n",
        count(), signatures.size(), logged.size());
  }

  @Override
  public void close() {
    stopped = true;
    threads.shutdown();
  }
}
