package dev.quorate.bench.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quorate.core.internal.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Keeps one request under way on each of 64 connections, from one thread. It speaks just enough
 * HTTP, because a general client would use much of the processor that the server is measured on.
 */
final class HttpLoad implements AutoCloseable {
  private static final int CONNECTIONS = 64;
  private static final int PATIENCE_MS = 30_000;
  private static final String LENGTH = "\r\nContent-Length: ";

  private final Selector selector;
  private final List<Line> lines = new ArrayList<>();

  /** A whole HTTP request, and what to do with the body of its reply. */
  record Exchange(String request, Consumer<String> onReply) {}

  /** The connections are dealt out among the servers. */
  HttpLoad(List<Server> servers) {
    try {
      selector = Selector.open();
      for (int i = 0; i < CONNECTIONS; i++) {
        URI url = servers.get(i % servers.size()).url();
        SocketChannel channel =
            SocketChannel.open(new InetSocketAddress(url.getHost(), url.getPort()));
        Line line = new Line(channel);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, line);
        lines.add(line);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot connect to the server under test", e);
    }
  }

  /** Adds the wait for each reply. Any status but 200 is a failure. */
  void run(Duration length, Supplier<Exchange> next, Samples waits) {
    long start = System.nanoTime();

    try {
      for (Line line : lines) {
        line.send(next.get());
      }
      for (int busy = lines.size(); busy > 0; selector.selectedKeys().clear()) {
        if (selector.select(PATIENCE_MS) == 0) {
          throw new IOException("the server stopped answering");
        }
        for (SelectionKey ready : selector.selectedKeys()) {
          Line line = (Line) ready.attachment();
          if (line.receive()) {
            long now = System.nanoTime();
            waits.add((double) (now - line.sentAt));

            if (now - start < length.toNanos()) {
              line.send(next.get());
            } else {
              busy--;
            }
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("the load failed: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    try (selector) {
      for (Line line : lines) {
        line.channel.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Line {
    private final SocketChannel channel;
    private final ByteBuffer received = ByteBuffer.allocate(16_384);
    private Consumer<String> onReply = unused -> {};
    private long sentAt;

    Line(SocketChannel channel) {
      this.channel = channel;
    }

    void send(Exchange exchange) throws IOException {
      onReply = exchange.onReply();
      sentAt = System.nanoTime();
      for (ByteBuffer bytes = ByteBuffer.wrap(exchange.request().getBytes(ISO_8859_1));
          bytes.hasRemaining(); ) {
        channel.write(bytes);
      }
    }

    /** Whether the reply is now whole. */
    boolean receive() throws IOException {
      if (channel.read(received) < 0) {
        throw new IOException("the server closed a connection");
      }
      String reply = new String(received.array(), 0, received.position(), ISO_8859_1);
      int headEnd = reply.indexOf("\r\n\r\n");
      if (headEnd < 0) {
        return false;
      }
      int field = reply.indexOf(LENGTH);
      if (field < 0 || !reply.startsWith("HTTP/1.1 200 ")) {
        throw new IOException("the server answered " + Printable.of(reply, 1000));
      }
      int length =
          Integer.parseInt(reply, field + LENGTH.length(), reply.indexOf('\r', field + 2), 10);
      if (reply.length() < headEnd + 4 + length) {
        return false;
      }
      received.clear();
      onReply.accept(reply.substring(headEnd + 4));
      return true;
    }
  }
}
