package dev.quorate.client.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.KeyWords;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.Pasted;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Signers as people write them. No refusal quotes the text, which may be a private key that was
 * pasted by mistake.
 */
public final class SignerText {
  private static final Pattern ETHEREUM_ADDRESS = Pattern.compile("(0[xX])?\\p{XDigit}{40}");

  // Base58 of 32 bytes is at most 44 characters, so it cannot be taken for this.
  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}*|\\p{XDigit}{45,}");

  private static final Map<String, Signer.Type> CURVES =
      Map.of(
          "ed25519:", Signer.Type.NATIVE,
          "secp256k1:", Signer.Type.SECP256K1,
          "p256:", Signer.Type.P256_NATIVE);

  private static final int COMPRESSED = 33;
  private static final int COORDINATES = 64;
  private static final int UNCOMPRESSED = 65;

  private SignerText() {}

  /**
   * From a Solana address, or a public key in hex or Base58, after its curve's name if need be: a
   * compressed key does not show whether it is {@code secp256k1:} or {@code p256:}.
   */
  public static Signer signer(String text, Set<Permission> permissions) {
    byte[] key = bytes(text);
    Signer.Type type = namedType(text).orElseGet(() -> typeOf(key));
    if (type == Signer.Type.NATIVE) {
      requireKeyOfAWallet(key);
    }
    return new Signer(type, inStoredForm(type, key), permissions, "");
  }

  /** The same, but what does not reveal a key may name one of the known signers. */
  public static Signer signer(String text, Set<Permission> permissions, Collection<Signer> known) {
    return printedAs(text, known)
        .map(each -> new Signer(each.type(), each.publicKey(), permissions, each.rpId()))
        .orElseGet(() -> signer(text, permissions));
  }

  /** A key of a known type, in the one form that {@link Signer} takes. */
  public static Blob publicKey(Signer.Type type, String text) {
    return inStoredForm(type, bytes(text));
  }

  /**
   * The canonical key of the signer that the text names: as it is printed, by its canonical key, or
   * its public key in any form. Only one of the known signers can be named by an Ethereum address.
   */
  public static Bytes32 key(String text, Collection<Signer> known) {
    Optional<Signer> printed = printedAs(text, known);
    if (printed.isPresent()) {
      return printed.get().key();
    }
    if (isEthereumAddress(text)) {
      throw Refusal.invalid("no signer has the Ethereum address " + Pasted.trim(text));
    }
    if (Pasted.trim(text).startsWith("passkey ")) {
      throw Refusal.invalid("no signer has that passkey; account show lists them");
    }
    byte[] key = bytes(text);
    for (Signer each : known) {
      if (encodings(each).contains(Blob.fromBytes(key))) {
        return each.key();
      }
    }
    if (key.length == UNCOMPRESSED || namedType(text).isPresent()) {
      return signer(text, Set.of()).key();
    }
    if (!Set.of(Bytes32.LENGTH, COMPRESSED, COORDINATES).contains(key.length)) {
      throw Refusal.invalid(
          "expected a signer's address or public key, or its key from account show");
    }
    return Bytes32.fromBytes(Arrays.copyOf(key, Bytes32.LENGTH));
  }

  private static Optional<Signer> printedAs(String text, Collection<Signer> known) {
    String printed =
        isEthereumAddress(text) ? KeyWords.checksummed(ethereumAddress(text)) : Pasted.trim(text);
    return known.stream().filter(each -> KeyWords.of(each).equals(printed)).findFirst();
  }

  private static Optional<Signer.Type> namedType(String text) {
    String name = text.substring(0, text.indexOf(':') + 1);
    return Optional.ofNullable(CURVES.get(Pasted.trim(name).toLowerCase(Locale.ROOT)));
  }

  private static byte[] bytes(String text) {
    String key =
        Pasted.trim(namedType(text).isPresent() ? text.substring(text.indexOf(':') + 1) : text);
    if (isEthereumAddress(key)) {
      throw bad(
          "an Ethereum address does not reveal its public key, so its holder must link the wallet."
              + " Send them an invitation link to the console, from quorate caller invite");
    }
    if (HEX.matcher(key).matches()) {
      return Hex.decode(key);
    }
    try {
      return Base58.decode(key);
    } catch (Refusal notBase58) {
      throw notBase58.in("expected a Solana address, or a public key in hex");
    }
  }

  private static Signer.Type typeOf(byte[] key) {
    if (key.length == Bytes32.LENGTH) {
      return Signer.Type.NATIVE;
    }
    if (key.length == COMPRESSED && (key[0] == 2 || key[0] == 3)) {
      throw bad("a compressed key does not show its curve; put secp256k1: or p256: before it");
    }
    if (isOn(Ecdsa.SECP256K1, key)) {
      return Signer.Type.SECP256K1;
    }
    if (isOn(Ecdsa.P256, key)) {
      return Signer.Type.P256_NATIVE;
    }
    throw bad(
        key.length == COORDINATES
            ? "these 64 bytes are no public key. If they are a private key, give its address"
                + " instead, and keep the key to yourself"
            : "these " + key.length + " bytes are no Solana address or public key");
  }

  /** Every real key passes, and only one in sixteen typos, seeds and other strings of 32 bytes. */
  private static void requireKeyOfAWallet(byte[] key) {
    try {
      Point.decode(key);
    } catch (Refusal outsideTheGroup) {
      throw bad(
          "no key can sign for that address. It is mistyped, or belongs to a token account or a"
              + " program, or is a private key");
    }
  }

  /** A key of the wrong length is left for {@link Signer} to refuse. */
  private static Blob inStoredForm(Signer.Type type, byte[] key) {
    if (type.isP256() && (key.length == COORDINATES || key.length == UNCOMPRESSED)) {
      return Blob.fromBytes(Ecdsa.P256.encode(sec1(key), true));
    }
    if (type == Signer.Type.SECP256K1 && (key.length == COMPRESSED || key.length == UNCOMPRESSED)) {
      return Blob.fromBytes(
          Arrays.copyOfRange(Ecdsa.SECP256K1.encode(key, false), 1, UNCOMPRESSED));
    }
    return Blob.fromBytes(key);
  }

  private static List<Blob> encodings(Signer signer) {
    byte[] stored = signer.publicKey().toBytes();
    if (stored.length == Bytes32.LENGTH) {
      return List.of(signer.publicKey());
    }
    Ecdsa curve = signer.type().isP256() ? Ecdsa.P256 : Ecdsa.SECP256K1;
    byte[] whole = curve.encode(sec1(stored), false);
    return List.of(
        Blob.fromBytes(whole),
        Blob.fromBytes(Arrays.copyOfRange(whole, 1, UNCOMPRESSED)),
        Blob.fromBytes(curve.encode(whole, true)));
  }

  private static boolean isOn(Ecdsa curve, byte[] key) {
    try {
      curve.encode(sec1(key), true);
      return true;
    } catch (Refusal offTheCurve) {
      return false;
    }
  }

  private static byte[] sec1(byte[] key) {
    return key.length == COORDINATES ? new ByteWriter().u8(4).bytes(key).toBytes() : key;
  }

  private static boolean isEthereumAddress(String text) {
    return ETHEREUM_ADDRESS.matcher(Pasted.trim(text)).matches();
  }

  /** An address in mixed case must have the right checksum. */
  private static Blob ethereumAddress(String text) {
    String digits = Pasted.trim(text).replaceFirst("^0[xX]", "");
    Blob address = Blob.fromHex(digits);
    if (!digits.matches("[0-9a-f]+|[0-9A-F]+") && !KeyWords.checksummed(address).endsWith(digits)) {
      throw Refusal.invalid("that Ethereum address fails its checksum; copy it again");
    }
    return address;
  }

  private static Refusal bad(String reason) {
    return new Refusal(ErrorCode.INVALID_KEY, reason);
  }
}
