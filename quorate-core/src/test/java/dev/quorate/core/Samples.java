package dev.quorate.core;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.BundleItem;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.Probability;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.replay.ReplayGuard;
import dev.quorate.core.replay.ReplayStrategy;
import java.util.Arrays;
import java.util.List;

/** Small, repeatable values. Key number n has a seed of 32 bytes that are all n. */
public final class Samples {
  public static final MarketId BTC = new MarketId("BTC_USD");
  public static final MarketId ETH = new MarketId("ETH_USD");
  public static final long WINDOW_MS = 60_000;

  private Samples() {}

  public static Bytes32 filled(int value) {
    byte[] bytes = new byte[32];
    Arrays.fill(bytes, (byte) value);
    return Bytes32.fromBytes(bytes);
  }

  public static Ed25519PrivateKey privateKey(int number) {
    return Ed25519PrivateKey.fromSeed(SecretBytes.consume(filled(number).toBytes()));
  }

  public static Ed25519PublicKey key(int number) {
    return privateKey(number).publicKey();
  }

  public static List<Ed25519PublicKey> keys(int... numbers) {
    return Arrays.stream(numbers).mapToObj(Samples::key).toList();
  }

  public static List<Approval> approvals(Message message, int... signers) {
    return Arrays.stream(signers)
        .mapToObj(number -> new Approval(key(number), privateKey(number).sign(message)))
        .toList();
  }

  /** Two of three keys: 11, 12 and 13 for set 1; 21, 22 and 23 for set 2; and so on. */
  public static SignerSet signerSet(int id, SequencePolicy policy, ReplayStrategy strategy) {
    Quorum quorum = Quorum.of(2, keys(10 * id + 1, 10 * id + 2, 10 * id + 3));
    return SignerSet.of(new SignerSetId(id), quorum, policy, new ReplayGuard(strategy, 256));
  }

  public static SignerSet signerSet(int id) {
    return signerSet(id, SequencePolicy.GLOBAL, ReplayStrategy.MONOTONIC);
  }

  /** A market that uses set 1. */
  public static Market market(MarketId id, Market.Status status, MarketRules rules) {
    return new Market(id, status, WINDOW_MS, rules, new SignerSetId(1), null);
  }

  public static Market market(Market.Status status) {
    return market(BTC, status, MarketRules.DEFAULTS);
  }

  public static BundleItem item(MarketId market, long epoch, String outcome) {
    Probability half = new Probability(500_000_000);
    return new BundleItem(
        market,
        U64.of(epoch),
        U64.of(epoch * WINDOW_MS),
        U64.of((epoch + 1) * WINDOW_MS),
        outcome,
        half,
        half,
        half,
        0,
        0,
        "model",
        "1",
        List.of(),
        null);
  }

  public static BundleContent content(MarketId market, long epoch, String... outcomes) {
    return BundleContent.of(
        U64.ZERO, Arrays.stream(outcomes).map(each -> item(market, epoch, each)).toList());
  }

  /** Signed by the first two keys of the {@linkplain #signerSet(int) sample set}. */
  public static Bundle signed(BundleContent content, int set, long sequence) {
    Bundle unsigned = new Bundle(content, new SignerSetId(set), U64.of(sequence), List.of());
    return signedBy(unsigned, 10 * set + 1, 10 * set + 2);
  }

  public static Bundle signedBy(Bundle bundle, int... signers) {
    return withApprovals(bundle, approvals(bundle.message(), signers));
  }

  public static Bundle withApprovals(Bundle bundle, List<Approval> approvals) {
    return new Bundle(bundle.content(), bundle.signerSet(), bundle.sequence(), approvals);
  }
}
