package dev.quorate.core.crypto;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_KEY;
import static dev.quorate.core.ErrorCode.INVALID_SIGNATURE;
import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.key;
import static dev.quorate.core.Samples.privateKey;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Points and crafted signatures were derived with the noble-curves library, from sample key 1. */
class Ed25519Test {
  private static final Message MESSAGE = () -> "quorate".getBytes(US_ASCII);
  private static final BigInteger GROUP_ORDER =
      BigInteger.TWO.pow(252).add(new BigInteger("27742317777372353535851937790883648493"));
  private static final String BASE_POINT = "58" + "66".repeat(31);
  private static final String ONE = "01" + "00".repeat(31);

  /** Sample key 1 plus a point of order 8. */
  private static final Ed25519PublicKey MIXED_ORDER_KEY =
      Ed25519PublicKey.fromHex("9ea3f11f5bd34f0cd7147fd0a436c088f624c6100c1df6a53c0a29e05d60cea0");

  @Property(seed = "2", tries = 25)
  void signsExactlyAsTheJdkDoes(@ForAll @Size(32) byte[] seed, @ForAll byte[] message)
      throws GeneralSecurityException {
    Signature jdk = Signature.getInstance("Ed25519");
    jdk.initSign(
        KeyFactory.getInstance("Ed25519")
            .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed)));
    jdk.update(message);
    Ed25519Signature expected = Ed25519Signature.fromBytes(jdk.sign());

    try (Ed25519PrivateKey key = Ed25519PrivateKey.fromSeed(SecretBytes.consume(seed.clone()))) {
      key.publicKey().requireEnrollable();
      assertThat(key.sign(() -> message)).isEqualTo(expected);
      assertThat(key.publicKey().hasSigned(() -> message, expected)).isTrue();
    }
  }

  @Test
  void refusesASignatureWithAnyBitChanged() {
    byte[] good = privateKey(1).sign(MESSAGE).toBytes();
    for (int bit = 0; bit < 512; bit++) {
      byte[] changed = good.clone();
      changed[bit / 8] ^= (byte) (1 << (bit % 8));
      assertInvalid(key(1), Ed25519Signature.fromBytes(changed));
    }
  }

  @Test
  void refusesASignatureOfAnotherKeyOrMessage() {
    assertInvalid(key(1), privateKey(2).sign(MESSAGE));
    assertInvalid(key(1), privateKey(1).sign(() -> new byte[0]));
  }

  @Test
  void refusesAGoodSignatureWithTheGroupOrderAddedToS() {
    byte[] signature = privateKey(1).sign(MESSAGE).toBytes();
    BigInteger s =
        new BigInteger(
            1, org.bouncycastle.util.Arrays.reverse(Arrays.copyOfRange(signature, 32, 64)));
    System.arraycopy(littleEndian(s.add(GROUP_ORDER)), 0, signature, 32, 32);

    assertInvalid(key(1), Ed25519Signature.fromBytes(signature));
  }

  @Test
  void refusesASmallOrderRThoughTheEquationHolds() {
    assertOnlyALaxVerifierAccepts(
        key(1), ONE + "021c4b77eaa88cf9276cbdc20e2c9981abe3b7b62211652d949f84afc7373c06");
  }

  @Test
  void refusesAnRThatFitsOnlyAfterMultiplyingByTheCofactor() {
    assertOnlyALaxVerifierAccepts(
        key(1),
        "e9b2fe981587efae6478f48ba1fa60cec6126d0e26dde72a0a24f640dcd783e5"
            + "7b11f8dd1947cfdbdcd005a66aebc2b005c19aaf15689a376c10cfa949300706");
  }

  @Test
  void judgesAMixedOrderKeyByTheEquationWithoutCofactor() {
    MIXED_ORDER_KEY.requireEnrollable();
    MIXED_ORDER_KEY.verify(
        MESSAGE,
        Ed25519Signature.fromHex(
            "d4b4f5784868c3020403246717ec169ff79e26608ea126a1ab69ee77d1b16712"
                + "fed1c81ffac2785fc9534f6b0602e424a845b923345a9eae482e8558e0f6bd07"));
    assertOnlyALaxVerifierAccepts(
        MIXED_ORDER_KEY,
        BASE_POINT + "16a3651493b2cb0343a2a65f05e87ab2d43280735053f983af11dedfbea1410a");
  }

  @ParameterizedTest
  @MethodSource({"smallOrderKeys", "keysWithYBeyondTheField"})
  void aWeakKeyIsNotEnrolledAndVerifiesNothing(Ed25519PublicKey key) {
    assertBlames(key, INVALID_KEY, key::requireEnrollable);

    // Under a key of small order, R = B and S = 1 fit at least one message in eight.
    Ed25519Signature forged = Ed25519Signature.fromHex(BASE_POINT + ONE);
    assertThat(IntStream.range(0, 64))
        .noneMatch(n -> key.hasSigned(() -> new byte[] {n.byteValue()}, forged));
  }

  @Property(seed = "3")
  void enrolsTheSameRandomBytesAsBouncyCastle(@ForAll long seed) {
    byte[] bytes = new byte[32];
    new Random(seed).nextBytes(bytes);
    Ed25519PublicKey key = Ed25519PublicKey.fromBytes(bytes);

    assertThat(key.isOnCurve()).isEqualTo(Ed25519.validatePublicKeyPartial(bytes, 0));
    if (key.isOnCurve()) {
      key.requireEnrollable();
    } else {
      assertBlames(key, INVALID_KEY, key::requireEnrollable);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 31, 33, 63, 65})
  void refusesValuesOfTheWrongLength(int length) {
    assertRefused(INVALID_INPUT, () -> Ed25519PublicKey.fromBytes(new byte[length]));
    assertRefused(INVALID_INPUT, () -> Ed25519Signature.fromBytes(new byte[length]));
    assertRefused(
        INVALID_KEY, () -> Ed25519PrivateKey.fromSeed(SecretBytes.consume(new byte[length])));
  }

  @Test
  void aPrivateKeyNeverPrintsItsSeedAndSignsNothingOnceClosed() {
    Ed25519PrivateKey key = privateKey(0xAB);
    assertThat(key.toString()).doesNotContainIgnoringCase("abababab");

    key.close();
    assertThatThrownBy(() -> key.sign(MESSAGE)).isInstanceOf(IllegalStateException.class);
  }

  /** The eight points, and the two with x = 0 again under a sign bit that they cannot have. */
  static Stream<Ed25519PublicKey> smallOrderKeys() {
    return Stream.of(
            ONE,
            "ec" + "ff".repeat(30) + "7f",
            "00".repeat(32),
            "c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a",
            "26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc05")
        .map(HexFormat.of()::parseHex)
        .flatMap(Ed25519Test::withBothSigns);
  }

  static Stream<Ed25519PublicKey> keysWithYBeyondTheField() {
    return IntStream.rangeClosed(1, 19)
        .mapToObj(gap -> littleEndian(BigInteger.TWO.pow(255).subtract(BigInteger.valueOf(gap))))
        .flatMap(Ed25519Test::withBothSigns);
  }

  private static Stream<Ed25519PublicKey> withBothSigns(byte[] y) {
    byte[] negative = y.clone();
    negative[31] |= (byte) 0x80;
    return Stream.of(y, negative).map(Ed25519PublicKey::fromBytes);
  }

  private static byte[] littleEndian(BigInteger value) {
    return Arrays.copyOf(org.bouncycastle.util.Arrays.reverse(value.toByteArray()), 32);
  }

  private static void assertOnlyALaxVerifierAccepts(Ed25519PublicKey key, String hex) {
    Ed25519Signature signature = Ed25519Signature.fromHex(hex);
    byte[] message = MESSAGE.signedBytes();
    assertThat(Ed25519.verify(signature.toBytes(), 0, key.toBytes(), 0, message, 0, message.length))
        .as("Bouncy Castle's cofactored verifier accepts it")
        .isTrue();
    assertInvalid(key, signature);
  }

  private static void assertInvalid(Ed25519PublicKey key, Ed25519Signature signature) {
    assertBlames(key, INVALID_SIGNATURE, () -> key.verify(MESSAGE, signature));
  }
}
