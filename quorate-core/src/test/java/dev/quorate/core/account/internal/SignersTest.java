package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.PackedSigners;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.internal.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Registration, and the packed forms. */
class SignersTest {
  private final List<Holder> holders = Holder.oneOfEachType();
  private final Holder wallet = holders.get(0);
  private final Holder passkey = holders.get(1);

  @ParameterizedTest
  @EnumSource(Signer.Type.class)
  void refusesAKeyOfZerosOrOfTheWrongLength(Signer.Type type) {
    Signer good = holders.get(type.tag()).signer();
    byte[] key = good.publicKey().toBytes();
    for (byte[] bad :
        List.of(
            new byte[key.length],
            Arrays.copyOf(key, key.length - 1),
            Arrays.copyOf(key, key.length + 1))) {
      assertRefused(
          ErrorCode.INVALID_KEY,
          () -> new Signer(type, Blob.fromBytes(bad), Permission.ALL, good.rpId()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NATIVE, 01, 31, ''",
    "ED25519_EXTERNAL, 01, 31, ''",
    "ED25519_EXTERNAL, 02, 31, ''",
    "P256_NATIVE, 02, 31, 01",
    "P256_NATIVE, 04, 31, 05",
    "SECP256K1, 01, 62, 01"
  })
  void refusesAKeyOffItsCurveOrOfSmallOrder(Signer.Type type, String head, int zeros, String tail) {
    Blob key = Blob.fromHex(head + "00".repeat(zeros) + tail);
    assertRefused(ErrorCode.INVALID_KEY, () -> Signer.of(type, key, Permission.ALL));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a\"b", "a\\b", "a b", "a\n", "b\u00fccher.example"})
  void refusesAnRpIdThatClientDataCouldNotHoldAsItIs(String rpId) {
    assertRefused(ErrorCode.INVALID_INPUT, () -> passkey.at(rpId));
  }

  @Test
  void derivesTheKnownEthereumAddressOfPrivateKeyOne() {
    byte[] point =
        Ecdsa.SECP256K1.publicKey(SecretBytes.consume(Hex.decode("00".repeat(31) + "01")), false);
    Signer signer =
        Signer.of(
            Signer.Type.SECP256K1,
            Blob.fromBytes(Arrays.copyOfRange(point, 1, 65)),
            Permission.ALL);

    assertThat(signer.ethereumAddress().toHex())
        .isEqualTo("7e5f4552091a69125d5dfcb7b8c2659029395bdf");
  }

  @Test
  void refusesOneKeyTwiceUnderAnyType() {
    byte[] negated = passkey.signer().publicKey().toBytes();
    negated[0] ^= 1;
    Holder mirror =
        new Holder(Signer.of(Signer.Type.P256_NATIVE, Blob.fromBytes(negated), Permission.ALL), 0);
    for (Holder twin :
        List.of(
            wallet,
            Holder.of(Signer.Type.ED25519_EXTERNAL, wallet.number()),
            Holder.of(Signer.Type.P256_NATIVE, passkey.number()),
            passkey.at("other.example"),
            mirror)) {
      assertRefused(
          ErrorCode.INVALID_QUORUM, () -> new MemoryAccount(1, List.of(wallet, passkey, twin)));
    }
  }

  @ParameterizedTest
  @CsvSource({"7, 7, 0", "7, 7, 3", "7, 5, 2", "6, 6, 1", "5, 5, 1", "3, 3, 1"})
  void refusesAnAccountThatCouldNotAct(int firstMask, int secondMask, int threshold) {
    List<Holder> both = List.of(wallet.withMask(firstMask), passkey.withMask(secondMask));
    assertRefused(ErrorCode.INVALID_QUORUM, () -> new MemoryAccount(threshold, both));
  }

  @ParameterizedTest
  @CsvSource({"0, 33", "1, 155", "2, 134", "3, 81", "4, 82"})
  void packsEachTypeAtItsSize(int tag, int size) {
    List<Member> one = List.of(member(holders.get(tag)));

    byte[] packed = PackedSigners.pack(one, 2);

    assertThat(packed).hasSize(8 + size).startsWith(1, 0, 0, 1, tag, size, 0, 0);
    assertThat(PackedSigners.unpack(packed)).isEqualTo(one);
  }

  @Test
  void packsAPasskeyFieldByField() {
    byte[] rpId = Holder.RP_ID.getBytes(UTF_8);

    assertThat(Hex.encode(PackedSigners.pack(List.of(member(passkey)), 2)))
        .isEqualTo(
            "01000001019b000007"
                + passkey.signer().publicKey().toHex()
                + "0b"
                + Hex.encode(Arrays.copyOf(rpId, 32))
                + Bytes32.sha256(rpId).toHex()
                + "0500000000000000"
                + Holder.of(Signer.Type.NATIVE, 21).key().toHex()
                + "0001000000000000"
                + "ffffffffffffffff");
  }

  @Test
  void versionOneHoldsNativePayloadsBackToBackAndNothingElse() {
    Holder other = Holder.of(Signer.Type.NATIVE, 9).withMask(2);
    List<Member> natives = List.of(member(wallet), member(other));

    byte[] packed = PackedSigners.pack(natives, 1);

    assertThat(Hex.encode(packed))
        .isEqualTo("02000000" + wallet.key().toHex() + "07" + other.key().toHex() + "02");
    assertThat(PackedSigners.unpack(packed)).isEqualTo(natives);
    assertRefused(
        ErrorCode.MIGRATION_REQUIRED, () -> PackedSigners.pack(List.of(member(passkey)), 1));
  }

  @Test
  void refusesAPackedListThatIsCutShortOrGoesOn() {
    byte[] packed = PackedSigners.pack(holders.stream().map(SignersTest::member).toList(), 2);
    assertThat(PackedSigners.unpack(packed)).hasSize(5);

    IntStream.rangeClosed(0, packed.length + 1)
        .filter(length -> length != packed.length)
        .forEach(
            length ->
                assertRefused(
                    ErrorCode.INVALID_INPUT,
                    () -> PackedSigners.unpack(Arrays.copyOf(packed, length))));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a count over 65535, 0, 2, 1",
    "version, 0, 3, 2",
    "tag, 0, 4, 5",
    "length, 0, 5, 1",
    "flags, 0, 7, 1",
    "mask, 0, 40, 8",
    "rp id length, 1, 42, 64",
    "rp id padding, 1, 74, 1",
    "rp id hash, 1, 75, 1",
    "a counter that no authenticator can pass, 1, 111, 1",
    "Ethereum address, 2, 73, 1",
    "has-address, 2, 93, 1"
  })
  void refusesAPackedFieldThatIsWrong(String field, int tag, int offset, int flip) {
    byte[] packed = PackedSigners.pack(List.of(member(holders.get(tag))), 2);
    packed[offset] ^= (byte) flip;

    assertThatThrownBy(() -> PackedSigners.unpack(packed), "%s", field).isInstanceOf(Refusal.class);
  }

  @Test
  void aLongRpIdWorksButIsNeverCutShort() {
    Holder longest = passkey.at("a".repeat(28) + ".com");
    Holder longer = passkey.at("a".repeat(29) + ".com");

    assertThat(PackedSigners.unpack(PackedSigners.pack(List.of(member(longest)), 2)))
        .containsExactly(member(longest));
    assertRefused(ErrorCode.TOO_LARGE, () -> PackedSigners.pack(List.of(member(longer)), 2));
    new MemoryAccount(1, List.of(longer)).syncWith(longer, longer::prove);
  }

  private static Member member(Holder holder) {
    Signer signer = holder.signer();
    if (signer.type() == Signer.Type.NATIVE) {
      return new Member(signer, U64.ZERO, 0, null);
    }
    Member.Session session = Holder.of(Signer.Type.NATIVE, 20 + signer.type().tag()).asSession(256);
    return new Member(signer, U64.MAX, signer.rpId().isEmpty() ? 0 : 5, session);
  }
}
