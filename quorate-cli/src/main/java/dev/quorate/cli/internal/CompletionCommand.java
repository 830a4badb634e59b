package dev.quorate.cli.internal;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print tab completion for bash and zsh. Try: source <(quorate completion)")
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    CommandLine everything = QuorateCommand.withEveryCommand();
    spec.commandLine().getOut().println(AutoComplete.bash(everything.getCommandName(), everything));
  }
}
