package dev.quorate.server.internal.console;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.http.Route;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The console's few files, by name. No part of a request is ever a path on disk. */
public final class ConsoleFiles {
  /** The system property that names the folder of the built console. The launcher sets it. */
  public static final String FOLDER = "quorate.console";

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; connect-src"
          + " 'self'; img-src data:; font-src data:; base-uri 'none'; form-action 'none';"
          + " frame-ancestors 'none'";
  private static final String SCRIPT = "text/javascript";

  private ConsoleFiles() {}

  public static List<Route> routes() {
    return List.of(
        route("/", "index.html", "text/html"),
        route("/console.css", "console.css", "text/css"),
        route("/console.js", "console.js", SCRIPT),
        route("/worker.js", "worker.js", SCRIPT));
  }

  private static Route route(String path, String file, String type) {
    return new Route(
        HandlerType.GET,
        path,
        "console.file",
        Set.of(),
        false,
        request -> {
          request.replyHeader("Content-Security-Policy", POLICY);
          request.replyHeader("Cross-Origin-Opener-Policy", "same-origin");
          request.replyHeader("Referrer-Policy", "no-referrer");
          return new Route.Reply(type + "; charset=utf-8", read(file));
        });
  }

  private static String read(String file) {
    Path found =
        Optional.ofNullable(System.getProperty(FOLDER))
            .map(folder -> Path.of(folder, file))
            .filter(Files::isRegularFile)
            .orElseThrow(
                () ->
                    new Refusal(
                        ErrorCode.NOT_FOUND,
                        "the console has not been built; put Node.js 20 and npm on the PATH, and"
                            + " start the server through ./quorate"));
    try {
      return Files.readString(found);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
