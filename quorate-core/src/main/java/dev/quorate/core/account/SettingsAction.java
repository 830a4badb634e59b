package dev.quorate.core.account;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;

/** One change to an account. */
public sealed interface SettingsAction {
  /** Adds a signer. */
  record AddSigner(Signer signer) implements SettingsAction {}

  /** Removes the signer with this canonical key, and so ends its session key. */
  record RemoveSigner(Bytes32 key) implements SettingsAction {}

  /** Sets the threshold. */
  record SetThreshold(int threshold) implements SettingsAction {
    public SetThreshold {
      Checks.inRange("the threshold", threshold, 0, 0xFFFF);
    }
  }

  /** Sets the time between approval and execution. */
  record SetTimeLock(long seconds) implements SettingsAction {
    public SetTimeLock {
      Checks.inRange("the time lock in seconds", seconds, 0, Consensus.MAX_SECONDS);
    }
  }

  /** Lets the account hold external signers. */
  record MigrateToV2() implements SettingsAction {}

  /** Adds a policy under the next id. */
  record CreatePolicy(PolicyTerms terms) implements SettingsAction {}

  /** Replaces a policy's terms. What it has spent in this period still counts. */
  record UpdatePolicy(long id, PolicyTerms terms) implements SettingsAction {
    public UpdatePolicy {
      Checks.inRange("a policy id", id, 1, Checks.MAX_U32);
    }
  }

  /** Removes a policy. */
  record RemovePolicy(long id) implements SettingsAction {
    public RemovePolicy {
      Checks.inRange("a policy id", id, 1, Checks.MAX_U32);
    }
  }
}
