package dev.quorate.server.internal.http;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * Receives each body before a route runs, so that a slow sender holds no thread. A body that cannot
 * be taken still goes to its route, as a refusal, to be authenticated and audited like any other.
 */
final class Intake extends Handler.Wrapper {
  private static final String BODY = Intake.class.getName();

  // Reading a little past the limit lets a client finish sending, and so see the refusal.
  private static final int MAX_READ_BYTES = 16 << 20;

  private static final Set<String> BODY_IGNORED = Set.of("GET", "HEAD", "OPTIONS");

  private final Map<String, Integer> largerLimits;
  private final Connections connections;
  private final BodyBuffers buffers;
  private final HeavyRequests heavy;

  Intake(List<Route> routes, Connections connections, long heapBytes, Executor threads) {
    this.largerLimits =
        routes.stream()
            .filter(route -> route.maxBodyBytes() > Route.MAX_BODY_BYTES)
            .collect(Collectors.toMap(Route::path, Route::maxBodyBytes));
    this.connections = connections;
    this.buffers = new BodyBuffers(heapBytes / 8, System::nanoTime);
    this.heavy = new HeavyRequests(heapBytes / 4, threads);
  }

  /** Throws the refusal, if the body was not taken. */
  static byte[] bodyOf(Context context) {
    Object body = context.req().getAttribute(BODY);
    if (body instanceof Refusal refusal) {
      throw refusal;
    }
    return (byte[]) body;
  }

  @Override
  public boolean handle(
      org.eclipse.jetty.server.Request request, Response response, Callback done) {
    new Arrival(request, response, done).begin();
    return true;
  }

  /** One request. Jetty runs it again whenever more of the body has come. */
  private final class Arrival implements Runnable {
    private final org.eclipse.jetty.server.Request request;
    private final Response response;
    private final Callback done;
    private final int limit;
    private final BodyBuffers.Buffer buffer;
    private long received;

    Arrival(org.eclipse.jetty.server.Request request, Response response, Callback done) {
      this.request = request;
      this.response = response;
      this.done = done;
      this.limit = largerLimits.getOrDefault(request.getHttpURI().getPath(), Route.MAX_BODY_BYTES);
      long declared = request.getLength();
      this.buffer = buffers.new Buffer(declared >= 0 && declared < limit ? (int) declared : limit);
    }

    void begin() {
      long declared = request.getLength();
      if (declared > MAX_READ_BYTES
          || (declared > limit && request.getHeaders().contains(HttpHeader.EXPECT))) {
        refuse(tooLarge());
      } else {
        run();
      }
    }

    @Override
    public void run() {
      for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
        if (Content.Chunk.isFailure(chunk)) {
          refuse(
              new Refusal(
                  ErrorCode.INVALID_INPUT,
                  "the request's body did not arrive whole",
                  chunk.getFailure()));
          return;
        }
        received += chunk.remaining();
        if (isTooLarge()) {
          buffer.release();
        } else if (!BODY_IGNORED.contains(request.getMethod())) {
          buffer.append(chunk.getByteBuffer());
        }
        boolean last = chunk.isLast();
        chunk.release();
        if (last || received > MAX_READ_BYTES) {
          arrived();
          return;
        }
      }
      request.demand(this);
    }

    private void arrived() {
      byte[] body = buffer.finish();
      if (isTooLarge()) {
        refuse(tooLarge());
      } else if (body == null) {
        refuse(
            new Refusal(
                    ErrorCode.RATE_LIMITED,
                    "the server has no room for another large request now; send it again")
                .with(Refusal.RETRY_AFTER_MS, 1000));
      } else {
        dispatch(body, HeavyRequests.weightOf(body));
      }
    }

    private void refuse(Refusal refusal) {
      buffer.release();
      dispatch(refusal, 0);
    }

    private void dispatch(Object body, long weight) {
      request.setAttribute(BODY, body);
      Connections.Watch watch = connections.of(request.getConnectionMetaData().getConnection());
      watch.beginServing();
      if (weight == 0) {
        serve(watch);
      } else {
        heavy.submit(weight, () -> watch.whileOthersWait(() -> serve(watch)));
      }
    }

    private void serve(Connections.Watch watch) {
      try {
        if (!getHandler().handle(request, response, done)) {
          Response.writeError(request, response, done, HttpStatus.NOT_FOUND_404);
        }
      } catch (Exception e) {
        done.failed(e);
      } finally {
        watch.endServing();
        buffer.release();
      }
    }

    private boolean isTooLarge() {
      return received > limit || request.getLength() > limit;
    }

    private Refusal tooLarge() {
      return new Refusal(
          ErrorCode.TOO_LARGE, "a request's body is limited to " + (limit >> 20) + " MiB");
    }
  }
}
