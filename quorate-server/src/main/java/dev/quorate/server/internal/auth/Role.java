package dev.quorate.server.internal.auth;

import java.util.Locale;

/** What a caller may do. No role implies another. */
public enum Role {
  /** Reads the registry and the ledger, as every other role also may. */
  READER,
  /** Asks the signer agent for signatures. */
  SIGNER,
  /** Commits and reveals. */
  SUBMITTER,
  /** Creates, changes and rotates signer sets and markets. */
  AUTHORITY,
  /** Pauses markets. */
  GUARDIAN,
  /** Searches and verifies the audit log. */
  AUDITOR,
  /** Reads metrics. */
  MONITOR,
  /** Is another server, which keeps its checkpoints here. */
  WITNESSED,
  /** Is the application behind a relayer: it vouches for new passkeys, and shuts old ones out. */
  APPLICATION;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
