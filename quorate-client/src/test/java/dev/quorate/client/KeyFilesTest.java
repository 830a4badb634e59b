package dev.quorate.client;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_KEY;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KeyFilesTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String SEED = Bytes32.sha256("a test key".getBytes(US_ASCII)).toHex();
  private static final String PUBLIC = publicKeyOf(SEED);
  private static final String OTHER_PUBLIC = publicKeyOf("07".repeat(32));

  // The two forms of RFC 8410, section 7: the seed alone, and the seed with its public key.
  private static final String PKCS8 = "302e020100300506032b657004220420" + SEED;
  private static final String PKCS8_BEFORE_PUBLIC =
      "3051020101300506032b657004220420" + SEED + "812100";

  @TempDir private Path folder;

  @ParameterizedTest
  @EnumSource
  void everyFormatGivesTheSamePublicKeyHoweverItWasSaved(SavedAs style) throws IOException {
    List<String> formats = new ArrayList<>(formatsStating(PUBLIC));
    formats.addAll(
        List.of(
            pem(PKCS8),
            "Bag Attributes\n  friendlyName: clé\n" + pem(PKCS8) + "the end",
            near(SEED).replace("ed25519", "ed25519-seed"),
            "ed25519-seed:" + SEED,
            "{\"public_key\": \"%s\", \"private_key\": \"%s\"}".formatted(near(PUBLIC), near(SEED)),
            SEED,
            SEED.toUpperCase(Locale.ROOT),
            "0x" + SEED,
            "0X" + SEED));

    for (String text : formats) {
      assertThat(KeyFiles.readPrivateKey(style.write(folder.resolve("key"), text)).publicKey())
          .as(text)
          .hasToString(PUBLIC);
    }
  }

  @Test
  void textAboveThePemHeaderMayBeInAnyCodePage() {
    byte[] file = ("[clé privée]\n" + pem(PKCS8)).getBytes(StandardCharsets.ISO_8859_1);
    assertThat(KeyFiles.parsePrivateKey(file).publicKey()).hasToString(PUBLIC);
  }

  @Test
  void refusesHalvesThatDoNotMatch() {
    for (String text : formatsStating(OTHER_PUBLIC)) {
      assertThat(assertRefusedQuietly(INVALID_KEY, text)).hasMessageContaining("does not match");
    }
  }

  @Test
  void refusesWhatIsNotExactlyOneEd25519PrivateKey() {
    Stream.of(
            "",
            SEED.substring(0, 62),
            SEED + "00",
            SEED + "zz",
            solana(SEED),
            near(SEED + "00"),
            near(SEED).replace("ed25519", "secp256k1"),
            pem(PKCS8) + pem(PKCS8),
            pem(PKCS8).replace("PRIVATE", "PUBLIC"),
            pem(PKCS8).replace("PRIVATE", "ENCRYPTED PRIVATE"),
            pem(PKCS8.replace("2b6570", "2b656e")),
            pem(PKCS8.substring(0, PKCS8.length() - 2)),
            pem(SEED),
            pem(""),
            pem("3080".repeat(10_000)))
        .forEach(text -> assertRefusedQuietly(INVALID_KEY, text));
  }

  @Test
  void refusesAPublicKeyInBase58() {
    for (String text :
        List.of(
            near(PUBLIC),
            Base58.encode(HEX.parseHex(PUBLIC)),
            "{\"private_key\": \"" + near(PUBLIC) + "\"}")) {
      assertThat(assertRefusedQuietly(INVALID_KEY, text)).hasMessageContaining("anyone could know");
    }
  }

  @Test
  void namesWhatElseAWalletExports() {
    assertThat(assertRefusedQuietly(INVALID_KEY, "word ".repeat(12)))
        .hasMessageContaining("recovery phrase");
    assertThat(assertRefusedQuietly(INVALID_KEY, "{\"version\": 3, \"crypto\": {}}"))
        .hasMessageContaining("Ethereum keystore");
  }

  @Test
  void refusesDamagedSyntax() {
    String array = solana(SEED + PUBLIC);
    Stream.of(
            SEED + "0",
            near(SEED) + "0",
            array.replace("]", ""),
            array.replace("]", ",256]"),
            array.replace("]", ",-1]"),
            "{\"private_key\": x" + SEED + "}",
            "{\"" + SEED + "\": 1, \"" + SEED + "\": 2}",
            "{}",
            pem(PKCS8).replace("-----END PRIVATE KEY-----", ""),
            pem(PKCS8).replace("\n-----END", "!\n-----END"))
        .forEach(text -> assertRefusedQuietly(INVALID_INPUT, text));
  }

  @Test
  void namesAFileThatCannotBeRead() {
    for (Path path : List.of(folder.resolve("absent.pem"), folder)) {
      assertThat(assertRefused(INVALID_INPUT, () -> KeyFiles.readPrivateKey(path)))
          .hasMessageContaining(path.toString());
    }
  }

  /** The stack trace covers the messages of all causes. */
  private static Refusal assertRefusedQuietly(ErrorCode code, String text) {
    Refusal refusal = assertRefused(code, () -> KeyFiles.parsePrivateKey(text.getBytes(UTF_8)));
    StringWriter trace = new StringWriter();
    refusal.printStackTrace(new PrintWriter(trace));

    assertThat(trace + " " + refusal.facts())
        .doesNotContain(
            SEED.substring(0, 8),
            near(SEED).substring(8, 16),
            near(SEED + PUBLIC).substring(8, 16),
            near(SEED + OTHER_PUBLIC).substring(8, 16),
            solana(SEED).substring(1, 12),
            base64(PKCS8).substring(24, 32));
    return refusal;
  }

  private static List<String> formatsStating(String publicKey) {
    String credentials =
        "{\n\"account_id\": \"a.testnet\",\n\"public_key\": \"%s\",\n\"%s\": \"%s\"\n}";
    return List.of(
        pem(PKCS8_BEFORE_PUBLIC + publicKey),
        solana(SEED + publicKey),
        near(SEED + publicKey),
        Base58.encode(HEX.parseHex(SEED + publicKey)),
        SEED + publicKey,
        credentials.formatted(near(publicKey), "private_key", near(SEED + PUBLIC)),
        credentials.formatted(near(PUBLIC), "secret_key", near(SEED + publicKey)));
  }

  private static String publicKeyOf(String seed) {
    return HEX.formatHex(
        new Ed25519PrivateKeyParameters(HEX.parseHex(seed)).generatePublicKey().getEncoded());
  }

  private static String base64(String hex) {
    return Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(HEX.parseHex(hex));
  }

  private static String pem(String hex) {
    return "-----BEGIN PRIVATE KEY-----\n" + base64(hex) + "\n-----END PRIVATE KEY-----\n";
  }

  private static String solana(String hex) {
    byte[] bytes = HEX.parseHex(hex);
    return IntStream.range(0, bytes.length)
        .mapToObj(i -> Integer.toString(Byte.toUnsignedInt(bytes[i])))
        .collect(Collectors.joining(",", "[", "]"));
  }

  private static String near(String hex) {
    return "ed25519:" + Base58.encode(HEX.parseHex(hex));
  }
}
