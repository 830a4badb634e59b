package dev.quorate.server.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.ByteArrayEndPoint;
import org.eclipse.jetty.util.Callback;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The sweep is given the time, so that half a minute passes at once. */
class ConnectionsTest {
  private final Metrics metrics = new Metrics();
  private final Connections connections = new Connections(256 << 20, metrics);

  private final class Client extends AbstractConnection {
    private long sent;

    Client() {
      super(new ByteArrayEndPoint(new byte[0], 1024), Runnable::run);
      connections.onOpened(this);
    }

    @Override
    public void onFillable() {
      throw new AssertionError("the sweep reads nothing");
    }

    @Override
    public long getBytesIn() {
      return sent;
    }
  }

  @AfterEach
  void closeMetrics() {
    metrics.close();
  }

  @Test
  void aDripIsCutOffButASteadyUploadOrASlowRouteIsNot() {
    Client dripping = new Client();
    Client steady = new Client();
    Client served = new Client();
    connections.of(served).beginServing();

    for (int second = 0; second <= 30; second++) {
      assertThat(dripping.getEndPoint().isOpen()).isTrue();
      dripping.sent += 100;
      steady.sent += 4096;
      connections.sweep(Duration.ofSeconds(second).toNanos());
    }

    assertThat(dripping.getEndPoint().isOpen()).isFalse();
    assertThat(steady.getEndPoint().isOpen()).isTrue();
    assertThat(served.getEndPoint().isOpen()).isTrue();
  }

  @Test
  void anUnreadReplyIsCutOffAtOnceIfOthersWaitForItsTurn() {
    Client ordinary = new Client();
    Client heavy = new Client();
    for (Client client : List.of(ordinary, heavy)) {
      connections.of(client).beginServing();
      client.getEndPoint().write(Callback.NOOP, ByteBuffer.allocate(1 << 20));
    }

    connections
        .of(heavy)
        .whileOthersWait(
            () -> {
              connections.sweep(0);
              connections.sweep(Duration.ofSeconds(1).toNanos());
            });

    assertThat(heavy.getEndPoint().isOpen()).isFalse();
    assertThat(ordinary.getEndPoint().isOpen()).isTrue();
  }
}
