package dev.quorate.client.oracle;

import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.quorum.Approval;
import java.util.List;

/** A signer agent's answer: the message with its sequence, and valid signatures over it. */
public record SignResult(OracleMessage message, List<Approval> approvals) {
  public SignResult {
    approvals = List.copyOf(approvals);
  }
}
