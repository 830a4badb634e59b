package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.CodedOutputStream;
import dev.quorate.client.mint.internal.IdentityJson;
import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.server.internal.testing.Minters;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Inputs built to exhaust the stack or the heap, each given to a JVM with 128 MB. */
class NestingLimitsTest extends ProgramTest {
  private static final int LEVELS = 100_000;
  private static final String OPEN_GROUP = "{\"type\":\"MultiSig\",\"threshold\":1,\"signers\":[";

  /** Prints how the library answers each file. */
  static final class Decoder {
    private Decoder() {}

    public static void main(String[] files) throws IOException {
      for (String file : files) {
        try {
          System.out.println(Quorum.fromProtobuf(Files.readAllBytes(Path.of(file))).threshold());
        } catch (Refusal refusal) {
          System.out.println(refusal.code());
        }
      }
    }
  }

  @Test
  void aCycleIsRefused() throws IOException {
    check(names(2, i -> name((i + 1) % 2)), name(0)).fails(1, "NestingTooDeep");
  }

  @Test
  void deeplyNestedJsonIsRefused() throws IOException {
    check("", OPEN_GROUP.repeat(LEVELS) + "]}".repeat(LEVELS)).fails(1, "nested over 128 deep");
  }

  @Test
  void aLongChainOfNamesIsRefused() throws IOException {
    check(names(LEVELS, i -> i == LEVELS - 1 ? key() : name(i + 1)), name(0))
        .fails(1, "NestingTooDeep");
  }

  /** Fifteen doublings are the most that stay within the depth limit. */
  @Test
  void namesThatDoubleAtEachLevelAreRefused() throws IOException {
    check(
            names(16, i -> i == 15 ? key() : OPEN_GROUP + name(i + 1) + "," + name(i + 1) + "]}"),
            name(0))
        .fails(1, "TooManyMembers");
  }

  @Test
  void deepAndWideProtobufsAreRefused() throws IOException {
    Files.write(temp.resolve("deep"), nestedSets());
    Files.write(temp.resolve("wide"), Hex.decode("1a00".repeat(1 << 20)));
    Files.write(
        temp.resolve("unknown-groups"), Hex.decode("4b".repeat(LEVELS) + "4c".repeat(LEVELS)));

    Program.Result result =
        java(
            "-cp",
            System.getProperty("java.class.path"),
            Decoder.class.getName(),
            "deep",
            "wide",
            "unknown-groups");

    assertThat(result.ok().out().lines())
        .containsExactly("TOO_LARGE", "TOO_LARGE", "INVALID_INPUT");
  }

  private Program.Result check(String names, String governors) throws IOException {
    write(
        "tokens.json",
        """
        {"tokens": [{"token_id": 0}, {"token_id": 1, "minimum_fee": 128, "signer_identities": {%s}, "governors": %s}]}
        """
            .formatted(names, governors));
    return java(
        "-jar",
        Program.ROOT.resolve("quorate-cli/target/quorate-cli.jar").toString(),
        "tokens",
        "check",
        "tokens.json");
  }

  private Program.Result java(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return quorate.exec(
        Stream.concat(
                Stream.of(java, "-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
                Stream.of(arguments))
            .toList());
  }

  private static byte[] nestedSets() throws IOException {
    int[] lengths = new int[LEVELS];
    for (int i = 1; i < LEVELS; i++) {
      lengths[i] = 1 + CodedOutputStream.computeUInt32SizeNoTag(lengths[i - 1]) + lengths[i - 1];
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (int i = LEVELS - 1; i >= 0; i--) {
      out.writeTag(3, 2);
      out.writeUInt32NoTag(lengths[i]);
    }
    out.flush();
    return bytes.toByteArray();
  }

  private static String names(int count, IntFunction<String> identity) {
    return IntStream.range(0, count)
        .mapToObj(i -> "\"n" + i + "\":" + identity.apply(i))
        .collect(Collectors.joining(","));
  }

  private static String name(int number) {
    return "{\"type\":\"Identity\",\"name\":\"n" + number + "\"}";
  }

  private String key() {
    return IdentityJson.write(Minters.single(new Minters(temp).governor)).toString();
  }
}
