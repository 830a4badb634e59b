package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.Execution;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.ReportJson;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Consensus;
import dev.quorate.io.internal.Value;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that read what an account has done. */
@Command
final class HistoryCommands {
  private HistoryCommands() {}

  @Command(description = "Show the latest transactions in words.")
  static void transactions(
      @Mixin Target target,
      @Option(names = "--limit", paramLabel = "N", defaultValue = "20") int limit,
      @Mixin Remote remote,
      @Mixin Output out) {
    Account account = PinFile.client(remote, out).account(target.name());
    Consensus consensus = account.consensus(target.policyId());
    Value reply =
        Transports.to(remote.endpoint())
            .get(
                "/v1/accounts/"
                    + target.name()
                    + "/transactions?policy_id="
                    + target.policyId()
                    + "&limit="
                    + limit,
                Function.identity());
    out.result(
        reply.json(),
        String.join(
            "\n",
            reply
                .get("transactions")
                .list(
                    tx ->
                        AccountReport.of(AccountJson.readTransaction(tx), account, consensus)
                            + tx.optional("execution", ReportJson::read)
                                .filter(ExecutionWords::saysMoreThanExecuted)
                                .map(
                                    report ->
                                        "\n" + ExecutionWords.of(report).indent(2).stripTrailing())
                                .orElse(""))));
  }

  @Command(description = "Print what the vault signed for a transaction, and what became of it.")
  static void execution(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Mixin Remote remote,
      @Mixin Output out) {
    AccountClient client = PinFile.client(remote, out);
    Execution execution = client.execution(target.name(), target.policyId(), index);
    Optional<ExecutionReport> report =
        client.executionReport(target.name(), target.policyId(), index);
    out.result(ExecutionWords.toJson(execution, report), ExecutionWords.of(execution, report));
  }
}
