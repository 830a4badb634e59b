package dev.quorate.cli.internal;

import java.util.Comparator;
import java.util.TreeMap;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print tab completion for bash and zsh. Try: source <(quorate completion)")
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    CommandLine everything =
        new CommandLine(sorted(QuorateCommand.withEveryCommand().getCommandSpec()));
    spec.commandLine().getOut().println(AutoComplete.bash(everything.getCommandName(), everything));
  }

  /**
   * Reflection finds options in no fixed order, and a release must have the same bytes each time.
   */
  private static CommandSpec sorted(CommandSpec command) {
    CommandSpec copy = CommandSpec.create().name(command.name()).helpCommand(command.helpCommand());
    copy.usageMessage().hidden(command.usageMessage().hidden());
    command.options().stream()
        .sorted(Comparator.comparing(OptionSpec::longestName))
        .forEach(option -> copy.addOption(option.toBuilder().scopeType(ScopeType.LOCAL).build()));
    command.positionalParameters().forEach(each -> copy.addPositional(each.toBuilder().build()));
    new TreeMap<>(command.subcommands())
        .forEach(
            (name, each) -> copy.addSubcommand(name, sorted(each.getCommandSpec()).name(name)));
    return copy;
  }
}
