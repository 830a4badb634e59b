package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Prover;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Signer;
import java.io.Console;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The person at the command line: their keys, what they read before signing, and their yes. */
final class Keyholder {
  @Option(
      names = "--key",
      paramLabel = "FILE",
      description = "A signer's or a session's private key. Repeat it for each key at hand.")
  private List<Path> keyFiles = List.of();

  @Option(names = "--yes", description = "Sign without asking.")
  private boolean confirmed;

  @Mixin private Remote remote;
  @Mixin private Output out;

  private final Map<Path, Prover> read = new HashMap<>();
  private @Nullable AccountClient client;

  Remote remote() {
    return remote;
  }

  Output out() {
    return out;
  }

  AccountClient client() {
    if (client == null) {
      client = PinFile.client(remote, out);
    }
    return client;
  }

  int keyCount() {
    return keyFiles.size();
  }

  /** Each file is read once, since it may be a pipe. */
  List<Prover> provers(Account account) {
    return keyFiles.stream()
        .map(
            file ->
                read.computeIfAbsent(
                    file, unread -> ProverFiles.readFor(account, file, out::note).prover()))
        .toList();
  }

  /** Each signer once, even if its session key was given too. */
  Seats seats(AccountState state, long policyId) {
    if (keyFiles.isEmpty()) {
      throw new WrongUsage("give a --key to sign with");
    }
    requireSeated(state, policyId);
    Consensus consensus = state.account().consensus(policyId);
    Map<Signer, Seats.Seat> seats = new LinkedHashMap<>();
    for (Prover prover : provers(state.account())) {
      Signer signer = consensus.member(prover.key()).signer();
      seats.putIfAbsent(signer, new Seats.Seat(signer, prover));
    }
    return new Seats(consensus, List.copyOf(seats.values()));
  }

  /** Refuses a stranger's key by the name of its file. */
  void requireSeated(AccountState state, long policyId) {
    Consensus consensus = state.account().consensus(policyId);
    List<Prover> provers = provers(state.account());
    for (int i = 0; i < provers.size(); i++) {
      try {
        consensus.member(provers.get(i).key());
      } catch (Refusal stranger) {
        throw new Refusal(
            stranger.code(),
            "the key in %s is neither a signer nor a session key of %s%s; account show lists them"
                .formatted(
                    keyFiles.get(i),
                    policyId == 0 ? "" : "policy " + policyId + " of ",
                    state.account().name()));
      }
    }
  }

  /** The request in words, and then what only the server and its node can say of it. */
  void show(AccountState state, AccountRequest request) {
    out.note(OperationWords.of(state, request));
    OperationWords.payloadToRun(request.operation())
        .filter(Decision::runsOnSolana)
        .ifPresent(payload -> showPreview(state, payload));
    client().warnings(request).forEach(warning -> out.note("WARNING, from the server: " + warning));
  }

  @SuppressWarnings("SystemConsoleNull") // A newer JDK reads standard input instead: still a yes.
  void confirm() {
    if (confirmed) {
      return;
    }
    Console terminal = System.console();
    if (terminal == null) {
      throw new WrongUsage("there is no terminal to ask at; read the above, and add --yes");
    }
    if (!"yes".equalsIgnoreCase(terminal.readLine("Sign this? Type yes: "))) {
      throw Refusal.invalid("nothing was signed");
    }
    confirmed = true;
  }

  private void showPreview(AccountState state, Payload payload) {
    try {
      out.note(
          PreviewWords.of(client().preview(state.account().name(), payload), new Labels(state)));
    } catch (Refusal none) {
      // These two mean a server with no node, or one too old to have previews.
      if (none.code() != ErrorCode.INVALID_STATE && none.code() != ErrorCode.NOT_FOUND) {
        out.note("There is no preview from the node: " + none.getMessage());
      }
    }
  }
}
