package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One connection to a test's own server, for sending what no HTTP client would. */
final class RawClient implements AutoCloseable {
  private static final int GIVE_UP_MS = 120_000;

  private final Socket socket = new Socket();

  record Reply(int status, String head, String body) {}

  RawClient(String url) {
    URI server = URI.create(url);
    try {
      // Small, so that replies which are not read soon hold the server up.
      socket.setReceiveBufferSize(4096);
      socket.setSoTimeout(GIVE_UP_MS);
      socket.connect(new InetSocketAddress(server.getHost(), server.getPort()), GIVE_UP_MS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String head(String request, String... headers) {
    return request
        + " HTTP/1.1\r\nHost: localhost\r\n"
        + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining())
        + "\r\n";
  }

  RawClient send(String text) {
    return send(text.getBytes(UTF_8));
  }

  RawClient send(byte[] bytes) {
    try {
      socket.getOutputStream().write(bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends one more byte, unless the server has hung up. */
  boolean drip() {
    try {
      socket.getOutputStream().write(' ');
      return true;
    } catch (IOException hungUp) {
      return false;
    }
  }

  RawClient stopSending() throws IOException {
    socket.shutdownOutput();
    return this;
  }

  Reply reply() {
    try {
      InputStream in = socket.getInputStream();
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0) {
        int next = in.read();
        assertThat(next).as("the server answers; so far: %s", head).isNotNegative();
        head.append((char) next);
      }
      Matcher length = Pattern.compile("Content-Length: ([0-9]+)").matcher(head);
      assertThat(length.find()).as("%s", head).isTrue();
      return new Reply(
          Integer.parseInt(head.substring(9, 12)),
          head.toString(),
          new String(in.readNBytes(Integer.parseInt(length.group(1))), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
