package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import java.util.Optional;

/**
 * How an operation brings a payload nearer to running.
 *
 * @param executes whether it asks to run it, which the rules may not yet allow
 */
public record Intent(
    U64 index, Payload payload, boolean creates, boolean approves, boolean executes) {

  /** Empty for an operation that neither creates, approves nor runs a payload that it names. */
  public static Optional<Intent> of(Operation operation) {
    Intent intent = null;
    if (operation instanceof Operation.Sync each) {
      intent = new Intent(each.index(), each.payload(), true, true, true);
    } else if (operation instanceof Operation.CreateTransaction each) {
      intent = new Intent(each.index(), each.payload(), true, false, false);
    } else if (operation instanceof Operation.Propose each) {
      intent = new Intent(each.index(), each.payload(), true, each.approve(), false);
    } else if (operation instanceof Operation.Vote each
        && each.choice() == Operation.Choice.APPROVE) {
      intent = new Intent(each.index(), each.payload(), false, true, false);
    } else if (operation instanceof Operation.ApproveAndExecute each) {
      intent = new Intent(each.index(), each.payload(), false, true, true);
    } else if (operation instanceof Operation.Execute each) {
      intent = new Intent(each.index(), each.payload(), false, false, true);
    }
    return Optional.ofNullable(intent);
  }
}
