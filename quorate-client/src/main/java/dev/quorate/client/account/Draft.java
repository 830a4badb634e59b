package dev.quorate.client.account;

import dev.quorate.core.account.Payload;
import java.util.List;

/**
 * A payload that is ready to be proposed. Nothing has been signed or stored.
 *
 * @param rows a payout file's, in the order in which the payload pays them
 * @param notes from the server and its node, so nothing signed vouches for them. One that starts
 *     with "WARNING" is a warning.
 */
public record Draft(Payload payload, List<Row> rows, List<String> notes) {
  /**
   * Where a row is paid.
   *
   * @param line in the file, counted from 1
   * @param part of the batch, counted from 0. It is 0 if the payload is no batch.
   */
  public record Row(int line, int part) {}

  public Draft {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }
}
