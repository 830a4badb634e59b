package dev.quorate.bench.internal;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.BundleItem;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.Probability;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.replay.ReplayGuard;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The whole check of a 7-of-10 update, against the JDK's check of its signatures alone. */
@State(Scope.Thread)
public class VerifyBenchmark {
  private static final int THRESHOLD = 7;
  private static final String X509_PREFIX = "302a300506032b6570032100";

  private final SignerSet set;
  private final byte[] encoded;
  private final byte[] message;
  private final Map<PublicKey, byte[]> jdkSignatures = new LinkedHashMap<>();

  public VerifyBenchmark() {
    List<Ed25519PrivateKey> keys =
        Stream.generate(() -> Ed25519PrivateKey.generate(new SecureRandom())).limit(10).toList();
    Quorum quorum = Quorum.of(THRESHOLD, keys.stream().map(Ed25519PrivateKey::publicKey).toList());
    set = SignerSet.of(new SignerSetId(1), quorum, SequencePolicy.GLOBAL, ReplayGuard.MONOTONIC);
    Probability p = new Probability(620_000_000);
    BundleItem item =
        new BundleItem(
            new MarketId("BTC_USD"),
            U64.of(1),
            U64.of(60_000),
            U64.of(120_000),
            "UP",
            p,
            p,
            p,
            0,
            0,
            "model",
            "1",
            List.of(),
            null);
    Bundle unsigned =
        new Bundle(BundleContent.of(U64.ZERO, List.of(item)), set.id(), U64.of(1), List.of());
    List<Approval> approvals =
        keys.stream()
            .limit(THRESHOLD)
            .map(key -> new Approval(key.publicKey(), key.sign(unsigned.message())))
            .toList();
    encoded = new Bundle(unsigned.content(), set.id(), unsigned.sequence(), approvals).toBytes();
    message = unsigned.message().signedBytes();
    approvals.forEach(each -> jdkSignatures.put(toJdk(each.key()), each.signature().toBytes()));
  }

  @Benchmark
  public Bundle quorate() {
    Bundle bundle = Bundle.fromBytes(encoded);
    set.verify(bundle);
    return bundle;
  }

  @Benchmark
  public void jdk() throws GeneralSecurityException {
    Signature verifier = Signature.getInstance("Ed25519");
    for (Map.Entry<PublicKey, byte[]> each : jdkSignatures.entrySet()) {
      verifier.initVerify(each.getKey());
      verifier.update(message);
      if (!verifier.verify(each.getValue())) {
        throw new IllegalStateException("the JDK refused a good signature");
      }
    }
  }

  private static PublicKey toJdk(Ed25519PublicKey key) {
    try {
      return KeyFactory.getInstance("Ed25519")
          .generatePublic(new X509EncodedKeySpec(Hex.decode(X509_PREFIX + key)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
