package dev.quorate.cli.internal.account;

import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.crypto.Ed25519PublicKey;
import java.time.Duration;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands for session keys. */
@Command
final class SessionCommands {
  private SessionCommands() {}

  @Command(name = "start-session", description = "Let an Ed25519 key act for an external signer.")
  static void startSession(
      @Mixin Target target,
      @Option(names = "--session-key", required = true, paramLabel = "PUBKEY")
          Ed25519PublicKey sessionKey,
      @Option(
              names = "--for",
              required = true,
              paramLabel = "DURATION",
              description = "At most 90d.")
          Duration life,
      @Mixin Approving approving) {
    approving.approve(
        target.request(
            new Operation.CreateSessionKey(
                approving.onlyKey(target.name()),
                new Member.Session(sessionKey, Instant.now().plus(life).getEpochSecond()))));
  }

  @Command(
      name = "end-session",
      description = "End a session key, with its own key or its signer's.")
  static void endSession(@Mixin Target target, @Mixin Approving approving) {
    Member parent =
        approving
            .client()
            .account(target.name())
            .consensus(target.policyId())
            .member(approving.onlyKey(target.name()));
    approving.approve(target.request(new Operation.RevokeSessionKey(parent.key())));
  }
}
