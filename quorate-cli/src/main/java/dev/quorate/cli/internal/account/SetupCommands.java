package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountChecks;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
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

  @Command(description = "As the authority: create an account.")
  static void create(
      @Parameters(paramLabel = "ACCOUNT") String name,
      @Option(
              names = "--vault",
              required = true,
              paramLabel = "PUBKEY",
              description = "A key of the server's, from key generate.")
          Ed25519PublicKey vault,
      @Option(
              names = "--signer",
              required = true,
              paramLabel = "SIGNER",
              description = SignerArgument.HELP)
          List<String> signerArguments,
      @Option(names = "--threshold", required = true, paramLabel = "M") int threshold,
      @Option(names = "--time-lock", paramLabel = "DURATION", defaultValue = "0") Duration timeLock,
      @Option(names = "--v1", description = "Allow native signers only, until it is migrated.")
          boolean nativeOnly,
      @Mixin Remote remote,
      @Mixin Output out) {
    List<Signer> signers =
        signerArguments.stream().map(each -> SignerArgument.read(each, out::note)).toList();
    AccountClient client = PinFile.client(remote, out);
    client.create(name, vault, nativeOnly ? 1 : 2, signers, threshold, timeLock);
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
