package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.quorate.cli.internal.account.AccountCommands;
import dev.quorate.cli.internal.demo.DemoCommand;
import dev.quorate.cli.internal.mint.MintCommands;
import dev.quorate.cli.internal.mint.QuorumCommands;
import dev.quorate.cli.internal.mint.TokensCommands;
import dev.quorate.cli.internal.oracle.BundleCommands;
import dev.quorate.cli.internal.oracle.EpochCommands;
import dev.quorate.cli.internal.oracle.MarketCommands;
import dev.quorate.cli.internal.oracle.PublishCommand;
import dev.quorate.cli.internal.oracle.SetCommands;
import dev.quorate.cli.internal.oracle.SignCommand;
import dev.quorate.cli.internal.oracle.SolanaCommands;
import dev.quorate.cli.internal.oracle.VerifyCommand;
import dev.quorate.cli.internal.threshold.FleetCommands;
import dev.quorate.cli.internal.threshold.RelayerCommands;
import dev.quorate.cli.internal.threshold.ResealCommands;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Causes;
import dev.quorate.io.internal.PublicKeys;
import dev.quorate.io.internal.Value;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command. Exit 0: done. 1: refused or invalid. 2: wrong usage. */
@Command(
    name = "quorate",
    description = "Self-hosted multi-party signing. Start with: quorate demo",
    mixinStandardHelpOptions = true,
    versionProvider = QuorateCommand.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100)
public final class QuorateCommand {
  private static final int REFUSED = 1;
  private static final int WRONG_USAGE = 2;

  private static final List<String> ABOUT_THE_ROOT =
      List.of("", "help", "--help", "-h", "--version", "-V");

  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          InitCommand.class,
          ServeCommand.class,
          KeyCommands.class,
          CallerCommands.class,
          AuditCommands.class,
          DoctorCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          StoreCommands.class,
          TlsCommands.class,
          WebhookCommands.class,
          SetCommands.class,
          MarketCommands.class,
          PublishCommand.class,
          SignCommand.class,
          VerifyCommand.class,
          EpochCommands.class,
          BundleCommands.class,
          SolanaCommands.class,
          QuorumCommands.class,
          TokensCommands.class,
          MintCommands.class,
          RelayerCommands.class,
          FleetCommands.class,
          ResealCommands.class,
          AccountCommands.class,
          ChainCommands.class,
          SelftestCommand.class,
          BenchCommand.class,
          CompletionCommand.class);

  private QuorateCommand() {}

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "quorate " + QuorateCommand.class.getPackage().getImplementationVersion()
      };
    }
  }

  public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine command =
        toRun(arguments)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((problem, all) -> wrongUsage(problem, err))
            .setExecutionExceptionHandler((failure, unused, parsed) -> failed(failure, err));
    register(command, U64.class, U64::parse);
    register(command, Duration.class, Times::parseDuration);
    register(command, Instant.class, Times::parseInstant);
    register(command, Bytes32.class, Bytes32::fromHex);
    register(command, Ed25519PublicKey.class, PublicKeys::parse);
    register(command, SolanaAddress.class, SolanaAddress::fromBase58);
    register(command, MarketId.class, MarketId::normalize);
    register(
        command,
        SignerSetId.class,
        text -> SignJson.setId(Value.of(JsonNodeFactory.instance.textNode(text))));
    return command.execute(arguments);
  }

  /**
   * Building every command's model takes a noticeable time, so only the one that is called is
   * built.
   */
  private static CommandLine toRun(String[] arguments) {
    String called = arguments.length == 0 ? "" : arguments[0];
    if (arguments.length <= 1 && ABOUT_THE_ROOT.contains(called)) {
      return withCommands(COMMANDS.stream().map(QuorateCommand::outline).toList());
    }
    for (Class<?> type : COMMANDS) {
      if (type.getAnnotation(Command.class).name().equals(called)) {
        return withCommands(List.of(type));
      }
    }
    return withEveryCommand();
  }

  /** As much of a command as the root's help shows. */
  private static CommandSpec outline(Class<?> type) {
    Command command = type.getAnnotation(Command.class);
    CommandSpec outline = CommandSpec.create().name(command.name()).aliases(command.aliases());
    outline.usageMessage().description(command.description()).hidden(command.hidden());
    return outline;
  }

  static CommandLine withEveryCommand() {
    return withCommands(COMMANDS);
  }

  private static CommandLine withCommands(List<?> commands) {
    CommandLine root = new CommandLine(new QuorateCommand());
    commands.forEach(root::addSubcommand);
    return root.addSubcommand(new CommandLine.HelpCommand());
  }

  private static <T> void register(CommandLine command, Class<T> type, Function<String, T> parser) {
    command.registerConverter(
        type,
        text -> {
          try {
            return parser.apply(text);
          } catch (Refusal refusal) {
            throw new TypeConversionException(refusal.getMessage());
          }
        });
  }

  private static int wrongUsage(ParameterException problem, PrintWriter err) {
    CommandLine command = problem.getCommandLine();
    err.println("quorate: " + Printable.of(String.valueOf(problem.getMessage()), 1000));
    if (!UnmatchedArgumentException.printSuggestions(problem, err)
        && !command.getSubcommands().isEmpty()) {
      command.usage(err);
    } else {
      err.println("See: " + command.getCommandSpec().qualifiedName() + " --help");
    }
    return WRONG_USAGE;
  }

  private static int failed(Exception failure, PrintWriter err) throws Exception {
    if (failure instanceof WrongUsage) {
      err.println("quorate: " + failure.getMessage());
      return WRONG_USAGE;
    }
    if (failure instanceof Refusal refusal) {
      err.println("quorate: " + Causes.explain(refusal) + " [" + refusal.code().wireName() + "]");
    } else if (failure instanceof UncheckedIOException) {
      err.println("quorate: " + failure.getMessage());
    } else if (failure.getCause() instanceof OutOfMemoryError) {
      err.println("quorate: out of memory; allow more, as with QUORATE_JAVA_OPTS=-Xmx1g");
    } else {
      throw failure;
    }
    return REFUSED;
  }
}
