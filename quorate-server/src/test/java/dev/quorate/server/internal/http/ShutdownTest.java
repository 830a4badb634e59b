package dev.quorate.server.internal.http;

import static dev.quorate.server.internal.testing.Fixtures.BTC;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static dev.quorate.server.internal.testing.Fixtures.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.oracle.AgentClient;
import dev.quorate.client.oracle.SignResult;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ShutdownTest extends ServerTest {
  @Test
  void aRequestUnderWayIsAnsweredBeforeTheServerStops() throws Exception {
    Node node = oracle();
    AgentClient agent = new AgentClient(node.admin());
    Api probe = new Api(node.admin());
    CountDownLatch writerHeld = new CountDownLatch(1);
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    ExecutorService threads = Executors.newCachedThreadPool();
    Future<Boolean> holder =
        threads.submit(
            () ->
                node.installation()
                    .store()
                    .write(
                        sql -> {
                          writerHeld.countDown();
                          return release.join();
                        }));
    writerHeld.await();
    Future<SignResult> underWay = threads.submit(() -> agent.sign(request(BTC, 1, "a")));
    eventually(
        "the request waits for the store",
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Stream::of)
                .anyMatch(frame -> frame.getClassName().endsWith(".SignerAgent")));

    Future<?> stopped = threads.submit(node::close);
    eventually("new requests are turned away", () -> !isReady(probe));
    release.complete(true);

    assertThat(underWay.get().approvals()).hasSize(3);
    assertThat(holder.get()).isTrue();
    stopped.get();
    threads.shutdown();
  }

  private static boolean isReady(Api api) {
    try {
      return api.get("/readyz").status() == 200;
    } catch (UncheckedIOException e) {
      return false;
    }
  }
}
