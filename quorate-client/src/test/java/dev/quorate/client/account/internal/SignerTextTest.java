package dev.quorate.client.account.internal;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_KEY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.Prover;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.KeyWords;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Value;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class SignerTextTest {
  private static final String SECRET = "00".repeat(31) + "01";
  private static final Signer SOLANA =
      Signer.of(
          Signer.Type.NATIVE, Ed25519PrivateKey.fromSeed(secret()).publicKey(), Permission.ALL);
  private static final Signer ETHEREUM =
      Prover.signerOf(Signer.Type.SECP256K1, secret(), Permission.ALL);
  private static final Signer P256 =
      Prover.signerOf(Signer.Type.P256_NATIVE, secret(), Permission.ALL);
  private static final List<Signer> KNOWN = List.of(SOLANA, P256, ETHEREUM);

  private static final String ADDRESS = Base58.encode(SOLANA.publicKey().toBytes());
  // The address of the private key 1.
  private static final String ETHEREUM_ADDRESS = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";

  @Test
  void everyFormOfAKeyGivesItsSigner() {
    assertForms(
        SOLANA,
        ADDRESS,
        "\u00a0" + ADDRESS + "\u200b\n",
        "ed25519:" + ADDRESS,
        SOLANA.publicKey().toHex(),
        "0x" + SOLANA.publicKey().toHex());
    assertForms(
        ETHEREUM,
        point(Ecdsa.SECP256K1, false),
        "0x" + point(Ecdsa.SECP256K1, false),
        ETHEREUM.publicKey().toHex(),
        "secp256k1:" + point(Ecdsa.SECP256K1, true),
        "secp256k1:" + Base58.encode(ETHEREUM.publicKey().toBytes()));
    assertForms(
        P256,
        point(Ecdsa.P256, false),
        point(Ecdsa.P256, false).substring(2),
        "P256:" + point(Ecdsa.P256, true));
  }

  @Test
  void aCompressedKeyNeedsItsCurveUnlessItsTypeOrItsSignerIsKnown() {
    String compressed = point(Ecdsa.SECP256K1, true);

    assertThat(assertRefused(INVALID_KEY, () -> SignerText.signer(compressed, Permission.ALL)))
        .hasMessageContaining("secp256k1: or p256:");
    assertThat(inJson(Signer.Type.SECP256K1, compressed)).isEqualTo(ETHEREUM);
    assertThat(SignerText.key(compressed, KNOWN)).isEqualTo(ETHEREUM.key());
  }

  @Test
  void anEthereumAddressNamesAKnownSignerAndOtherwiseLeadsToAnInvitation() {
    assertThat(SignerText.key(ETHEREUM_ADDRESS, KNOWN)).isEqualTo(ETHEREUM.key());
    assertThat(SignerText.key(ETHEREUM_ADDRESS.toLowerCase(Locale.ROOT), KNOWN))
        .isEqualTo(ETHEREUM.key());
    assertThat(assertRefused(INVALID_INPUT, () -> SignerText.key(ETHEREUM_ADDRESS, List.of(P256))))
        .hasMessageContaining("no signer has");
    assertThat(
            assertRefused(
                INVALID_INPUT, () -> SignerText.key(ETHEREUM_ADDRESS.replace("E5F", "e5F"), KNOWN)))
        .hasMessageContaining("checksum");
    assertThat(assertRefused(INVALID_KEY, () -> inJson(Signer.Type.SECP256K1, ETHEREUM_ADDRESS)))
        .hasMessageContaining("invitation link");
  }

  @Test
  void whatNobodyCanSignForIsRefusedWithoutBeingQuoted() {
    String pair = Base58.encode(Hex.decode(SECRET + SOLANA.publicKey().toHex()));
    String derived = SolanaAddress.fromBase58(ADDRESS).derive().address().toString();

    for (String text : List.of(pair, derived, ADDRESS.substring(0, 30), "ed25519:" + pair)) {
      assertThat(assertRefused(INVALID_KEY, () -> SignerText.signer(text, Permission.ALL)))
          .hasMessageNotContaining(text.substring(10, 20));
    }
  }

  @Test
  void aSignerIsNamedAsItIsPrinted() {
    Signer passkey =
        new Signer(Signer.Type.P256_WEBAUTHN, P256.publicKey(), Permission.ALL, "localhost");

    for (Signer signer : List.of(SOLANA, ETHEREUM, P256, passkey)) {
      assertThat(SignerText.key(KeyWords.of(signer), List.of(signer))).isEqualTo(signer.key());
      assertThat(SignerText.signer(KeyWords.of(signer), Permission.ALL, List.of(signer)))
          .isEqualTo(signer);
    }
    assertRefused(INVALID_INPUT, () -> SignerText.key(KeyWords.of(passkey), KNOWN));
  }

  private static void assertForms(Signer signer, String... forms) {
    for (String form : forms) {
      assertThat(SignerText.signer(form, Permission.ALL)).as(form).isEqualTo(signer);
      assertThat(SignerText.key(form, KNOWN)).as(form).isEqualTo(signer.key());
      assertThat(inJson(signer.type(), form.strip())).as(form).isEqualTo(signer);
    }
  }

  private static Signer inJson(Signer.Type type, String key) {
    return AccountJson.readSigner(
        Value.parse(
            "{\"type\": \"%s\", \"public_key\": \"%s\"}".formatted(type, key).getBytes(UTF_8)));
  }

  private static String point(Ecdsa curve, boolean compressed) {
    return Hex.encode(curve.publicKey(secret(), compressed));
  }

  private static SecretBytes secret() {
    return SecretBytes.consume(Hex.decode(SECRET));
  }
}
