package dev.quorate.client.oracle;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.oracle.SignerSetId;
import org.jspecify.annotations.Nullable;

/**
 * A request to a signer agent.
 *
 * @param sequence the sequence to claim, or null to have the agent reserve one
 * @param key the one key to sign with, or null for every key of the set that the agent holds
 */
public record SignRequest(
    MarketId market,
    U64 epoch,
    Bytes32 bundleHash,
    SignerSetId signerSet,
    @Nullable U64 sequence,
    @Nullable Ed25519PublicKey key) {

  public static SignRequest of(BundleContent content, SignerSetId signerSet) {
    return new SignRequest(
        content.market(), content.epoch(), content.hash(), signerSet, null, null);
  }

  public SignRequest withSequence(U64 claimed) {
    return new SignRequest(market, epoch, bundleHash, signerSet, claimed, key);
  }

  public OracleMessage messageAt(U64 number) {
    return new OracleMessage(market, epoch, bundleHash, signerSet, number);
  }
}
