package dev.quorate.server.internal.testing;

import static dev.quorate.server.internal.testing.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.Endpoint;
import dev.quorate.client.threshold.RelayerAdmin;
import dev.quorate.client.threshold.ThresholdClient;
import dev.quorate.client.threshold.ThresholdKey;
import dev.quorate.client.threshold.ThresholdSigner;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearDelegate;
import dev.quorate.core.near.NearMessage;
import dev.quorate.core.near.NearSignable;
import dev.quorate.core.near.NearTransaction;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.time.Duration;
import java.util.List;
import java.util.UUID;

/** A user of the unchanged client, who has the JDK check each signature. */
public final class FleetUser {
  private static final AccountId SHOP = new AccountId("shop.testnet");
  public final SoftwarePasskey passkey = new SoftwarePasskey("http://localhost");
  public final ThresholdClient client;
  public final ThresholdKey key;
  private long nonce;

  /** Enrols a new account. */
  public FleetUser(Endpoint admin) {
    AccountId account = new AccountId(UUID.randomUUID() + ".testnet");
    Duration patience = Duration.ofMinutes(3);
    client =
        new ThresholdClient(
            Endpoint.of(admin.toString()).withTimeout(patience), "localhost", passkey);
    key =
        client.enrol(
            account, new RelayerAdmin(admin.withTimeout(patience)).enrolmentToken(account));
  }

  public static void assertJdkAccepts(byte[] publicKey, byte[] message, byte[] signature) {
    byte[] encoded = Hex.decode("302a300506032b6570032100" + Hex.encode(publicKey));
    try {
      Signature verifier = Signature.getInstance("Ed25519");
      verifier.initVerify(
          KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(encoded)));
      verifier.update(message);
      assertThat(verifier.verify(signature)).as("the JDK accepts the signature").isTrue();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  public void pay() {
    pay(client.signer(key));
  }

  public void pay(ThresholdSigner signer) {
    NearTransaction payment = payment();
    check(payment, signer.sign(payment).signature());
  }

  public void signEveryKind() {
    ThresholdSigner signer = client.signer(key);
    pay(signer);
    List<NearTransaction> batch = List.of(payment(), payment());
    List<ThresholdSigner.Signed> signed = signer.sign(batch);
    check(batch.get(0), signed.get(0).signature());
    check(batch.get(1), signed.get(1).signature());
    NearDelegate delegate =
        new NearDelegate(
            key.account(), SHOP, payment().actions(), U64.of(nonce), U64.of(99), key.publicKey());
    check(delegate, signer.sign(delegate).signature());
    NearMessage message = new NearMessage("hello", hash(nonce), SHOP.value(), null);
    check(message, signer.sign(message));
  }

  private NearTransaction payment() {
    nonce++;
    return new NearTransaction(
        key.account(),
        key.publicKey(),
        U64.of(nonce),
        SHOP,
        Bytes32.ZERO,
        List.of(new NearAction.Transfer(BigInteger.TEN)));
  }

  private void check(NearSignable signed, Ed25519Signature signature) {
    assertJdkAccepts(
        key.publicKey().toEd25519().toBytes(), signed.digest().toBytes(), signature.toBytes());
  }
}
