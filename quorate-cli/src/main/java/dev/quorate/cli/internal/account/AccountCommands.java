package dev.quorate.cli.internal.account;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code quorate account}. Each mixin brings its static methods as subcommands. */
@Command(
    name = "account",
    description = "Run a treasury: create a smart account, pay from it, and approve what it does.")
@SuppressWarnings("UnusedVariable") // Only picocli reads the fields.
public final class AccountCommands {
  @Mixin private SetupCommands setup;
  @Mixin private PaymentCommands payments;
  @Mixin private HistoryCommands history;
  @Mixin private SignerCommands signers;
  @Mixin private BookCommands book;
  @Mixin private ProposalCommands proposals;
  @Mixin private SessionCommands sessions;
}
