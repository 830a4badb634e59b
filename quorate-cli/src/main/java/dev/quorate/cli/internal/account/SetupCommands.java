package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.cli.internal.Startup;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountChecks;
import dev.quorate.core.account.internal.Consequences;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that make an account, look at it and trust it. */
@Command
final class SetupCommands {
  private SetupCommands() {}

  @Command(description = "Print the signer that a key file stands for, as JSON.")
  static void signer(
      @Parameters(
              paramLabel = "FILE",
              description =
                  "A private key, or a public one in PEM. Bare hex is read as an Ed25519 seed.")
          Path file,
      @Option(
              names = "--external",
              description =
                  "For an Ed25519 key: make it external, so that it can have a session key.")
          boolean external,
      @Mixin Output out) {
    Signer signer = SignerArgument.readOwn(file, out::note);
    boolean promote = external && signer.type() == Signer.Type.NATIVE;
    out.line(
        Json.pretty(
                AccountJson.write(
                    promote
                        ? Signer.of(
                            Signer.Type.ED25519_EXTERNAL, signer.publicKey(), signer.permissions())
                        : signer))
            .stripTrailing());
  }

  @Command(description = "Make a private key file for each new signer, and print the addresses.")
  static void keygen(
      @Parameters(arity = "1..*", paramLabel = "FILE", description = "Such as finance.key.")
          List<Path> files,
      @Mixin Output out) {
    ArrayNode keys = NewKeyFiles.create(files);
    out.result(Json.object().set("keys", keys), Output.table(keys, "file", "address"));
    out.note("Whoever can read one of these files can sign with it. They are not encrypted.");
  }

  @Command(description = "As the authority: create an account, and print its deposit address.")
  static void create(
      @Parameters(paramLabel = "ACCOUNT") String name,
      @Option(
              names = "--signer",
              required = true,
              paramLabel = "SIGNER",
              description = "Repeat it for each signer. " + NamedSigner.HELP)
          List<String> signerArguments,
      @Option(
              names = "--threshold",
              required = true,
              paramLabel = "M",
              description = "How many must approve.")
          int threshold,
      @Option(
              names = "--vault",
              paramLabel = "PUBKEY",
              description = "A key of the server's, from key generate (default: it makes one).")
          @Nullable Ed25519PublicKey vault,
      @Option(names = "--time-lock", paramLabel = "DURATION", defaultValue = "0") Duration timeLock,
      @Option(names = "--v1", description = "Allow native signers only, until it is migrated.")
          boolean nativeOnly,
      @Mixin Startup startup,
      @Mixin Remote remote,
      @Mixin Output out) {
    startup.awaitServer(remote, out);
    Roster roster = Roster.of(Transports.to(remote.endpoint()));
    List<NamedSigner> named =
        signerArguments.stream().map(each -> NamedSigner.read(each, roster, out::note)).toList();
    List<Signer> signers = named.stream().map(NamedSigner::signer).toList();
    AddressBook book =
        AddressBook.of(named.stream().flatMap(each -> each.entry().stream()).toList());
    AccountClient client = PinFile.client(remote, out);
    client.create(name, vault, nativeOnly ? 1 : 2, signers, threshold, timeLock, book);
    Consequences.ofNew(signers, threshold, book).forEach(out::note);
    roster.warningsAbout(signers, book).forEach(out::note);
    print(client.state(name), out);
  }

  @Command(description = "List the accounts.")
  static void list(@Mixin Remote remote, @Mixin Output out) {
    Value reply = Transports.to(remote.endpoint()).get("/v1/accounts", Function.identity());
    out.result(
        reply.json(),
        String.join("\n", reply.get("names").list(name -> name.text(AccountChecks::requireName))));
  }

  @Command(description = "Show an account.")
  static void show(
      @Parameters(paramLabel = "ACCOUNT") String name, @Mixin Remote remote, @Mixin Output out) {
    print(PinFile.client(remote, out).state(name), out);
  }

  private static void print(AccountState state, Output out) {
    out.result(StateJson.write(state), AccountReport.of(state));
  }

  @Command(
      description =
          "Trust an account at this server: before its first use, after a move, or when it was made"
              + " anew.")
  static void pin(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String name,
      @Parameters(
              index = "1",
              paramLabel = "KEY",
              description = "Its key, as account show prints it for a signer whom you trust.")
          Bytes32 key,
      @Mixin Remote remote,
      @Mixin Output out) {
    Account account = new AccountClient(remote.endpoint(), PinFile.writable()).pin(name, key);
    out.result(
        AccountJson.writePart(account),
        "Pinned account " + name + ", vault " + account.vaultAddress());
  }

  @Command(description = "Forget the account that is pinned with a key, at every server.")
  static void unpin(@Parameters(paramLabel = "KEY") Bytes32 key, @Mixin Output out) {
    PinFile.writable().forget(key);
    out.result(Json.object().put("key", key.toHex()), "Forgot the account with the key " + key);
  }
}
