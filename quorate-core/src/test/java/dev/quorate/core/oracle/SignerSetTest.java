package dev.quorate.core.oracle;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_SIGNATURE;
import static dev.quorate.core.ErrorCode.KEY_REVOKED;
import static dev.quorate.core.ErrorCode.WRONG_SIGNER_SET;
import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.ETH;
import static dev.quorate.core.Samples.content;
import static dev.quorate.core.Samples.key;
import static dev.quorate.core.Samples.keys;
import static dev.quorate.core.Samples.signed;
import static dev.quorate.core.Samples.signedBy;
import static dev.quorate.core.Samples.signerSet;
import static dev.quorate.core.Samples.withApprovals;

import dev.quorate.core.quorum.Quorum;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SignerSetTest {
  private final SignerSet set = signerSet(1);
  private final Bundle bundle = signed(content(BTC, 42, "UP"), 1, 5);

  @Test
  void signaturesDoNotCarryOverToAnotherMarketEpochContentOrSequence() {
    set.verify(bundle);
    for (Bundle other :
        List.of(
            signed(content(ETH, 42, "UP"), 1, 5),
            signed(content(BTC, 43, "UP"), 1, 5),
            signed(content(BTC, 42, "DOWN"), 1, 5),
            signed(bundle.content(), 1, 6))) {
      assertRefused(INVALID_SIGNATURE, () -> set.verify(withApprovals(other, bundle.approvals())));
    }
  }

  @Test
  void signaturesDoNotCarryOverToAnotherSetOfTheSameKeys() {
    SignerSet twin =
        SignerSet.of(new SignerSetId(2), set.quorum(), set.sequencePolicy(), set.replayGuard());
    Bundle relabelled = withApprovals(signed(bundle.content(), 2, 5), bundle.approvals());

    assertRefused(WRONG_SIGNER_SET, () -> twin.verify(bundle));
    assertRefused(INVALID_SIGNATURE, () -> twin.verify(relabelled));
  }

  @Test
  void aRevokedKeyRefusesTheBundleWhileTheOthersStillSign() {
    SignerSet revoked =
        new SignerSet(
            set.id(),
            set.quorum(),
            set.sequencePolicy(),
            set.replayGuard(),
            set.status(),
            false,
            Set.of(key(11)),
            null);

    assertBlames(key(11), KEY_REVOKED, () -> revoked.verify(signedBy(bundle, 11, 12, 13)));
    revoked.verify(signedBy(bundle, 12, 13));
  }

  @Test
  void holdsNoMoreKeysThanOneByteCanCount() {
    Quorum tooMany = Quorum.of(2, keys(IntStream.range(0, 256).toArray()));
    assertRefused(
        INVALID_INPUT,
        () -> SignerSet.of(set.id(), tooMany, set.sequencePolicy(), set.replayGuard()));
  }
}
