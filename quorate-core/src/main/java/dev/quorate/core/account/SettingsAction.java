package dev.quorate.core.account;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;

/** One change to an account. */
public sealed interface SettingsAction {
  /** Adds a signer. */
  record AddSigner(Signer signer) implements SettingsAction {}

  /**
   * Removes the signer with this canonical key, and so ends its session key. Its seats in policies
   * stay.
   */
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

  /** Sets the most that one Solana transaction may pay for priority. */
  record SetPriorityFeeCap(U64 lamports) implements SettingsAction {}

  /** Sets a policy's {@link FeeBudget}. What it has spent in this period still counts. */
  record SetFeeBudget(long id, U64 lamports, long periodSeconds) implements SettingsAction {
    public SetFeeBudget {
      Checks.inRange("a policy id", id, 1, Checks.MAX_U32);
      Checks.inRange("the period in seconds", periodSeconds, 1, Checks.MAX_U32);
    }
  }

  /** Ends every {@link AccountState#waivedPasskeys waiver}, in the settings and in each policy. */
  record RequireUserVerification() implements SettingsAction {}

  /**
   * Removes a signer from the settings and from each policy. A policy that is left unable to act is
   * removed too, since lowering its threshold would give the others more than was approved.
   */
  record RemoveEverywhere(Bytes32 key) implements SettingsAction {}

  /** Puts a name into the {@link AddressBook}, in place of any that its key had. */
  record SetName(AddressBook.Entry entry) implements SettingsAction {}

  /** Takes a name out of the {@link AddressBook}. */
  record RemoveName(AddressBook.Kind kind, Bytes32 key) implements SettingsAction {}
}
