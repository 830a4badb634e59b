package dev.quorate.core.mint;

import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.key;
import static dev.quorate.core.Samples.keys;
import static dev.quorate.core.Samples.privateKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnknownFieldSet;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.RistrettoPoint;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.internal.ProtoWriter;
import dev.quorate.core.mint.internal.MintProto;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.quorum.Tree;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MintProtobufTest {
  private static final RistrettoPoint BASE_POINT =
      RistrettoPoint.fromBytes(
          Hex.decode("e2f2ae0a6abc4e71a884a961c500515f58e30b6aa582dd8db6a65945e08d2d76"));
  private static final RistrettoPoint IDENTITY = RistrettoPoint.fromBytes(new byte[32]);

  /** Where each kind of message has further messages, as paths of tags. */
  private static final String IN_SET = "3*1?";

  private static final String IN_CONFIG_TX = "1|12|122" + IN_SET + "|21?";
  private static final String IN_MINT_TX = "1[347]?|21?";

  @Provide
  Arbitrary<Quorum> quorums() {
    return Tree.any(false).map(Tree::toQuorum);
  }

  @Provide
  Arbitrary<MintTransaction> transactions() {
    Arbitrary<U64> numbers = Arbitraries.longs().map(U64::fromBits);
    Arbitrary<List<MintConfig>> configs =
        Combinators.combine(numbers, quorums(), numbers).as(MintConfig::new).list().ofMaxSize(3);
    Arbitrary<TxPrefix> prefixes =
        Arbitraries.oneOf(
            Combinators.combine(numbers, configs, blobs(0, 70), numbers, numbers)
                .as(MintConfigTxPrefix::new),
            Combinators.combine(
                    numbers,
                    numbers,
                    Arbitraries.just(BASE_POINT),
                    Arbitraries.just(IDENTITY),
                    blobs(0, 70),
                    numbers,
                    blobs(84, 84).injectNull(0.5))
                .as(MintTxPrefix::new));
    return Combinators.combine(
            prefixes,
            blobs(64, 64)
                .map(blob -> Ed25519Signature.fromBytes(blob.toBytes()))
                .list()
                .ofMaxSize(3))
        .as(MintTransaction::new);
  }

  @Property(seed = "21", tries = 300)
  void aQuorumSurvivesAnyFieldOrderAndUnknownTags(
      @ForAll("quorums") Quorum quorum, @ForAll long seed) throws IOException {
    byte[] bytes = quorum.toProtobuf();

    assertThat(Quorum.fromProtobuf(bytes)).isEqualTo(quorum);
    assertThat(Quorum.fromProtobuf(scrambled(bytes, "", IN_SET, new Random(seed))).toProtobuf())
        .isEqualTo(bytes);
  }

  @Property(seed = "22", tries = 300)
  void aTransactionSurvivesAnyFieldOrderAndUnknownTags(
      @ForAll("transactions") MintTransaction tx, @ForAll long seed) throws IOException {
    TxPrefix.Kind kind = tx.prefix().kind();
    String messages = kind == TxPrefix.Kind.MINT_TX ? IN_MINT_TX : IN_CONFIG_TX;

    assertThat(MintTransaction.fromProtobuf(kind, tx.toProtobuf())).isEqualTo(tx);
    assertThat(
            MintTransaction.fromProtobuf(
                kind, scrambled(tx.toProtobuf(), "", messages, new Random(seed))))
        .isEqualTo(tx);
  }

  @Test
  void aFlatSetEncodesAsItDidBeforeNesting() {
    assertThat(Hex.encode(Quorum.of(2, keys(2, 1)).toProtobuf()))
        .isEqualTo("0a220a20" + key(2) + "0a220a20" + key(1) + "1002");
  }

  @Test
  void activeAndValidatedConfigsFollowTheirLayouts() {
    MintConfig config =
        new MintConfig(U64.of(1), Quorum.imported(0, List.of(), List.of()), U64.of(9));
    MintTransaction tx =
        MintTransaction.unsigned(
            new MintConfigTxPrefix(
                U64.of(1), List.of(config), Blob.fromHex(""), U64.ZERO, U64.ZERO));
    String configHex = "080112001809";
    String txHex = "0a0a08011206" + configHex + "1200";
    ActiveMintConfigs active = new ActiveMintConfigs(tx, List.of(U64.of(5)));

    assertThat(Hex.encode(active.toProtobuf()))
        .isEqualTo("0a0a0a06" + configHex + "1005120e" + txHex);
    assertThat(ActiveMintConfigs.fromProtobuf(active.toProtobuf())).isEqualTo(active);
    assertThat(Hex.encode(MintProto.writeValidated(tx, Quorum.of(1, keys(1))).toBytes()))
        .isEqualTo("0a0e" + txHex + "12260a220a20" + key(1) + "1001");
  }

  @ParameterizedTest
  @CsvSource({
    "cut short, 0a220a2001",
    "a short key, 0a030a0101",
    "a key with no data, 0a00",
    "a threshold as bytes, 120101",
    "a stray end of group, 4c"
  })
  void malformedSetsAreRefused(String fault, String hex) {
    assertThatThrownBy(() -> Quorum.fromProtobuf(Hex.decode(hex)), fault)
        .isInstanceOf(Refusal.class);
  }

  @Test
  void aKeyOffItsCurveIsRefused() {
    String offCurve = "02" + "00".repeat(31);
    TxPrefix mint =
        new MintTxPrefix(U64.MAX, U64.MAX, BASE_POINT, IDENTITY, Blob.fromHex("00"), U64.MAX, null);
    String hex = Hex.encode(MintTransaction.unsigned(mint).signedBy(privateKey(1)).toProtobuf());

    assertRefused(
        ErrorCode.INVALID_KEY,
        () -> Quorum.fromProtobuf(Hex.decode("0a220a20" + offCurve + "1001")));
    assertRefused(
        ErrorCode.INVALID_KEY,
        () ->
            MintTransaction.fromProtobuf(
                mint.kind(), Hex.decode(hex.replace(BASE_POINT.toHex(), "ff".repeat(32)))));
  }

  @Test
  void setsNestAHundredDeepAndNoDeeper() {
    Quorum deepest =
        Stream.iterate(Quorum.of(1, keys(1)), inner -> Quorum.of(1, List.of(), List.of(inner)))
            .skip(99)
            .findFirst()
            .orElseThrow();

    assertThat(Quorum.fromProtobuf(deepest.toProtobuf())).isEqualTo(deepest);
    assertRefused(
        ErrorCode.TOO_LARGE,
        () -> Quorum.fromProtobuf(new ProtoWriter().bytes(3, deepest.toProtobuf()).toBytes()));
  }

  @Test
  void decodingStopsAtTheFirstMemberOverTenThousand() {
    String most = "1a00".repeat(10_000);
    String malformedMember = "1a01ff";

    assertThat(Quorum.fromProtobuf(Hex.decode(most)).groups()).hasSize(10_000);
    assertRefused(
        ErrorCode.TOO_LARGE,
        () -> Quorum.fromProtobuf(Hex.decode(most + "1a00" + malformedMember)));
  }

  private static Arbitrary<Blob> blobs(int shortest, int longest) {
    return Arbitraries.bytes()
        .array(byte[].class)
        .ofMinSize(shortest)
        .ofMaxSize(longest)
        .map(Blob::fromBytes);
  }

  /**
   * Interleaves the fields at every level, keeping the order within a tag, and adds unknown ones.
   */
  private static byte[] scrambled(byte[] message, String path, String messages, Random random)
      throws IOException {
    Map<Integer, UnknownFieldSet.Field> fields = UnknownFieldSet.parseFrom(message).asMap();
    List<Integer> tags = new ArrayList<>();
    fields.forEach(
        (tag, field) ->
            tags.addAll(
                Collections.nCopies(
                    field.getVarintList().size() + field.getLengthDelimitedList().size(), tag)));
    Collections.shuffle(tags, random);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (int i = 0; i < tags.size(); i++) {
      int tag = tags.get(i);
      writeUnknownField(out, random);
      if (fields.get(tag).getVarintList().isEmpty()) {
        byte[] value =
            fields
                .get(tag)
                .getLengthDelimitedList()
                .get(Collections.frequency(tags.subList(0, i), tag))
                .toByteArray();
        out.writeByteArray(
            tag,
            (path + tag).matches(messages)
                ? scrambled(value, path + tag, messages, random)
                : value);
      } else {
        out.writeUInt64(tag, fields.get(tag).getVarintList().get(0));
      }
    }
    writeUnknownField(out, random);
    out.flush();
    return bytes.toByteArray();
  }

  private static void writeUnknownField(CodedOutputStream out, Random random) throws IOException {
    int tag = 8 + random.nextInt(5000);
    switch (random.nextInt(4)) {
      case 0 -> out.writeUInt64(tag, random.nextLong());
      case 1 -> out.writeFixed32(tag, random.nextInt());
      case 2 -> out.writeFixed64(tag, random.nextLong());
      default -> out.writeString(tag, "added later");
    }
  }
}
