package dev.quorate.client.account.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Printable;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.time.Instant;
import java.util.stream.Stream;

/** An {@link ExecutionReport}, which is part of an execution's JSON and of its transaction's. */
public final class ReportJson {
  private ReportJson() {}

  public static ObjectNode write(ExecutionReport report) {
    ObjectNode json = Json.object().put("state", report.state().name());
    report.reason().ifPresent(reason -> json.put("reason", reason));
    return json;
  }

  /** A newer server may have more states, and of those nothing is known here. */
  public static ExecutionReport read(Value json) {
    String name = json.get("state").text();
    return new ExecutionReport(
        Stream.of(ExecutionReport.State.values())
            .filter(state -> state.name().equals(name))
            .findFirst()
            .orElse(ExecutionReport.State.UNKNOWN),
        json.optional("reason", ReportJson::readWords));
  }

  static Instant readTime(Value unixSeconds) {
    return Instant.ofEpochSecond(unixSeconds.upTo(Checks.MAX_U32));
  }

  /** A sentence of the server's, safe for a terminal. */
  public static String readWords(Value json) {
    return Printable.of(json.text(), 2000);
  }
}
