package dev.quorate.acceptance.api;

import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Commands with their flags and arguments, from the model that parses them. */
final class CommandSurface {
  private CommandSurface() {}

  static Surface of(CommandLine root) {
    Surface surface = new Surface();
    describe(root.getCommandSpec().name(), root.getCommandSpec(), surface);
    return surface;
  }

  private static void describe(String name, CommandSpec command, Surface surface) {
    surface.offers(name, "is a command");
    for (OptionSpec option : command.options()) {
      // Every command has the root's --help and --version.
      if (command.parent() == null || !(option.usageHelp() || option.versionHelp())) {
        Stream.of(option.names())
            .forEach(
                flag -> surface.offers(name, flag + (option.arity().max() == 0 ? "" : " VALUE")));
        describe(name, option, surface);
      }
    }
    for (PositionalParamSpec argument : command.positionalParameters()) {
      surface.offers(name, nameOf(argument));
      describe(name, argument, surface);
    }
    command
        .subcommands()
        .forEach((word, each) -> describe(name + " " + word, each.getCommandSpec(), surface));
  }

  private static void describe(String command, ArgSpec argument, Surface surface) {
    String name = nameOf(argument);
    surface.takes(command, name, argument.required());
    if (argument.isMultiValue()) {
      surface.offers(command, name + " can be repeated");
    }
    if (argument.defaultValue() != null) {
      surface.offers(command, name + " defaults to " + argument.defaultValue());
    }
    if (argument.completionCandidates() != null) {
      argument
          .completionCandidates()
          .forEach(
              choice ->
                  surface.offers(command, name + " can be " + choice.toLowerCase(Locale.ROOT)));
    }
  }

  private static String nameOf(ArgSpec argument) {
    return argument instanceof OptionSpec option
        ? option.longestName()
        : "argument " + (((PositionalParamSpec) argument).index().min() + 1);
  }
}
