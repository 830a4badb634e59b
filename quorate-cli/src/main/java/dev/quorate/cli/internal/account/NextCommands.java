package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Remote;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;

/** The commands that take one transaction further, as they are typed. */
record NextCommands(AccountState state, long policyId, U64 index, Remote remote) {
  String status() {
    return command("status") + remote.asTyped();
  }

  /** For a command that signs. KEY_FILE is the one word that its reader must fill in. */
  String signing(String verb) {
    return command(verb) + " --key KEY_FILE" + remote.asTyped();
  }

  private String command(String verb) {
    return "quorate account %s %s %s%s"
        .formatted(
            verb, state.account().name(), index, policyId == 0 ? "" : " --policy " + policyId);
  }
}
