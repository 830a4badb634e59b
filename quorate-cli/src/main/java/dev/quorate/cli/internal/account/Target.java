package dev.quorate.cli.internal.account;

import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import java.nio.file.Path;
import java.util.function.BiFunction;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** An account, or one of its policies. */
final class Target {
  @Parameters(index = "0", paramLabel = "ACCOUNT")
  private String name;

  @Option(
      names = "--policy",
      paramLabel = "ID",
      description = "Act under this policy, rather than the account's settings.")
  private long policyId;

  String name() {
    return name;
  }

  long policyId() {
    return policyId;
  }

  AccountRequest request(Operation operation) {
    return AccountRequest.of(name, policyId, operation);
  }

  <T extends Operation> AccountRequest next(
      Path file, Keyholder keyholder, BiFunction<U64, Payload, T> operation) {
    Account account = keyholder.client().account(name);
    Payload payload = Drafts.payloadIn(file, keyholder, this, account);
    return request(operation.apply(account.consensus(policyId).nextIndex(), payload));
  }

  <T extends Operation> AccountRequest stored(
      U64 index, AccountClient client, BiFunction<U64, Payload, T> operation) {
    return request(operation.apply(index, client.transaction(name, policyId, index).payload()));
  }
}
