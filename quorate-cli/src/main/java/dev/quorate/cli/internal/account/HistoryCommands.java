package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.Execution;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.ReportJson;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Consensus;
import dev.quorate.io.internal.Causes;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Transport;
import dev.quorate.io.internal.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that read what an account has done. */
@Command
final class HistoryCommands {
  private static final int USUAL_LIMIT = 20;

  private HistoryCommands() {}

  @Command(description = "Show where a proposal, a payment or each row of a payout stands.")
  static int status(
      @Mixin Target target,
      @Parameters(index = "1", paramLabel = "INDEX") U64 index,
      @Option(
              names = "--wait",
              paramLabel = "DURATION",
              defaultValue = "0",
              description = "Wait this long for the outcome of what is on its way.")
          Duration patience,
      @Mixin Remote remote,
      @Mixin Output out) {
    Optional<Decision> found;
    try {
      AccountState state = PinFile.client(remote, out).state(target.name());
      // What a removed policy paid cannot be read, which is not to say that it paid nothing.
      state.account().consensus(target.policyId());
      found =
          new TransactionLog(Transports.to(remote.endpoint()), state, target.policyId())
              .awaitIfThere(index, patience, out::note);
    } catch (Refusal unread) {
      out.note("quorate: %s [%s]".formatted(Causes.explain(unread), unread.code().wireName()));
      out.note("That does not say whether it was paid. Ask again before you pay it again.");
      return Outcome.UNSETTLED;
    }
    Decision decision =
        found.orElseThrow(
            () -> new Refusal(ErrorCode.NOT_FOUND, "there is no transaction " + index));
    if (!out.isJson()) {
      out.line(HistoryWords.contentOf(decision));
    }
    NextCommands next = new NextCommands(decision.state(), target.policyId(), index, remote);
    new DecisionReport(decision, List.of(), next).print(out);
    return decision.exitCode();
  }

  @Command(description = "Show what the account and its policies did, and when; or export it.")
  static void history(
      @Parameters(paramLabel = "ACCOUNT") String name,
      @Option(
              names = "--limit",
              paramLabel = "N",
              description = "The newest N decisions (default: 20, or with --csv all).")
          @Nullable Integer limit,
      @Option(
              names = "--csv",
              paramLabel = "FILE",
              description = "Write a new file for a spreadsheet, with one row for each payment.")
          @Nullable Path file,
      @Mixin Remote remote,
      @Mixin Output out) {
    int most = Objects.requireNonNullElse(limit, file == null ? USUAL_LIMIT : Integer.MAX_VALUE);
    if (most < 1) {
      throw new WrongUsage("--limit must be at least 1");
    }
    AccountState state = PinFile.client(remote, out).state(name);
    Transport server = Transports.to(remote.endpoint());
    List<Decision> decisions =
        Stream.concat(Stream.of(0L), state.account().policies().stream().map(Account.Policy::id))
            .flatMap(policyId -> new TransactionLog(server, state, policyId).latest(most).stream())
            .sorted(Comparator.comparing(HistoryCommands::timeOf).reversed())
            .limit(most)
            .toList();
    noteRemovedPolicies(state.account(), out);
    if (file == null) {
      out.result(
          Json.object().set("history", Json.array(decisions, HistoryWords::toJson)),
          decisions.isEmpty()
              ? "Nothing has been proposed yet."
              : decisions.stream().map(HistoryWords::of).collect(Collectors.joining("\n\n")));
      return;
    }
    DurableFiles.create(file, PaymentTable.csv(decisions));
    int payments = decisions.stream().mapToInt(decision -> decision.rows().size()).sum();
    out.result(
        Json.object().put("file", file.toString()).put("payments", payments),
        "Wrote " + file + ", payments: " + payments);
  }

  private static void noteRemovedPolicies(Account account, Output out) {
    long removed = account.lastPolicyId() - account.policies().size();
    if (removed > 0) {
      out.note(
          "WARNING: This leaves out what was paid under %s. The audit log has it."
              .formatted(removed == 1 ? "a removed policy" : removed + " removed policies"));
    }
  }

  /** An older release kept no times, so what it stored comes last. */
  private static Instant timeOf(Decision decision) {
    return decision.head().facts().createdAt().orElse(Instant.EPOCH);
  }

  @Command(description = "Show the latest transactions in words.")
  static void transactions(
      @Mixin Target target,
      @Option(names = "--limit", paramLabel = "N", defaultValue = "20") int limit,
      @Mixin Remote remote,
      @Mixin Output out) {
    AccountState state = PinFile.client(remote, out).state(target.name());
    Consensus consensus = state.account().consensus(target.policyId());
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
                        AccountReport.of(AccountJson.readTransaction(tx), state, consensus)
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
