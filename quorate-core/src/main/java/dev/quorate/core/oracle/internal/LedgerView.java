package dev.quorate.core.oracle.internal;

import dev.quorate.core.U64;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.replay.SequenceMarks;

/** What {@link EpochRules} reads of the ledger. */
public interface LedgerView {
  /** The set as it stands now. Refuses an unknown id. */
  SignerSet signerSet(SignerSetId id);

  SequenceMarks marks(SequenceScope scope);

  boolean isUsed(SequenceScope scope, U64 sequence);
}
