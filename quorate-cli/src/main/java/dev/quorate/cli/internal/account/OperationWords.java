package dev.quorate.cli.internal.account;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.internal.Base58;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a signer reads, worked out from the very operation that is about to be signed. */
final class OperationWords {
  private OperationWords() {}

  static String of(AccountState state, AccountRequest request) {
    Operation operation = request.operation();
    Labels labels = new Labels(state);
    String where =
        " in account %s (vault %s)%s"
            .formatted(
                state.account().name(),
                state.account().vaultAddress(),
                request.policyId() == 0 ? "" : ", under policy " + request.policyId());
    if (operation instanceof Operation.CreateSessionKey create) {
      return "Let key %s act for signer %s%s until %s"
          .formatted(
              Base58.encode(create.session().key().toBytes()),
              labels.signerWithAddress(create.signer()),
              where,
              Instant.ofEpochSecond(create.session().expiresAt()));
    } else if (operation instanceof Operation.RevokeSessionKey revoke) {
      return "End the session key of signer " + labels.signerWithAddress(revoke.signer()) + where;
    } else if (operation instanceof Operation.CreateProposal propose) {
      return "%s the proposal of transaction %s%s"
          .formatted(propose.draft() ? "Draft" : "Open", propose.index(), where);
    }
    return deedOf(operation)
        .map(
            deed ->
                "%s transaction %s%s:\n%s"
                    .formatted(
                        deed.verb(),
                        deed.index(),
                        where,
                        indented(deed.payload().inWordsFor(state))))
        .orElse(operation + where);
  }

  /** Empty for an operation that has no payload, or that is against it. */
  static Optional<Payload> payloadToRun(Operation operation) {
    boolean against =
        operation instanceof Operation.Vote vote && vote.choice() != Operation.Choice.APPROVE;
    return deedOf(operation).filter(unused -> !against).map(Deed::payload);
  }

  static String indented(List<String> lines) {
    return lines.stream().map(line -> "  " + line).collect(Collectors.joining("\n"));
  }

  private record Deed(String verb, U64 index, Payload payload) {}

  private static Optional<Deed> deedOf(Operation operation) {
    Deed deed = null;
    if (operation instanceof Operation.Sync each) {
      deed = new Deed("Run at once", each.index(), each.payload());
    } else if (operation instanceof Operation.CreateTransaction each) {
      deed = new Deed("Propose", each.index(), each.payload());
    } else if (operation instanceof Operation.Propose each) {
      deed =
          new Deed(
              each.approve() ? "Propose and approve" : "Propose", each.index(), each.payload());
    } else if (operation instanceof Operation.Activate each) {
      deed = new Deed("Open the vote on", each.index(), each.payload());
    } else if (operation instanceof Operation.Vote each) {
      deed = new Deed("Vote to " + each.choice(), each.index(), each.payload());
    } else if (operation instanceof Operation.ApproveAndExecute each) {
      deed = new Deed("Approve and, if that is enough, execute", each.index(), each.payload());
    } else if (operation instanceof Operation.Execute each) {
      deed = new Deed("Execute", each.index(), each.payload());
    }
    return Optional.ofNullable(deed);
  }
}
