package dev.quorate.core.threshold.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Hashes;
import dev.quorate.core.frost.GroupElement;
import dev.quorate.core.frost.ParticipantId;
import dev.quorate.core.frost.SecretScalar;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.near.AccountId;
import java.util.Locale;

/** How each party's share comes about, and how it proves that it has it. */
public final class Shares {
  /** What the passkey's PRF is evaluated on. */
  public static final String PRF_INPUT = "quorate:threshold-ed25519:v1";

  private static final String PROOF_DOMAIN = "QUORATE_THRESHOLD_POP_V1";
  private static final int WIDE = 64;

  private Shares() {}

  public static SecretScalar ofClient(SecretBytes prfOutput, AccountId account) {
    Checks.inRange("the PRF output's length", prfOutput.length(), 32, 32);
    byte[] salt = "tatchi-threshold-ed25519-client-share:v1".getBytes(US_ASCII);
    try (SecretBytes wide = Hashes.hkdf(prfOutput, salt, account.value().getBytes(UTF_8), WIDE)) {
      return SecretScalar.fromWideBytes(wide);
    }
  }

  public static SecretScalar ofRelayer(
      SecretBytes masterSecret,
      GroupElement clientShare,
      AccountId account,
      String rpId,
      U64 epoch) {
    byte[] salt = Bytes32.sha256(clientShare.toBytes()).toBytes();
    for (long counter = 0; ; counter++) {
      ByteWriter info = new ByteWriter().text("w3a/threshold/relayer_share_v1").u8(0);
      info.text(account.value())
          .u8(0)
          .text(rpId.toLowerCase(Locale.ROOT))
          .u8(0)
          .u64(epoch)
          .u32(counter);
      try (SecretBytes wide = Hashes.hkdf(masterSecret, salt, info.toBytes(), WIDE)) {
        SecretScalar share = SecretScalar.fromWideBytes(wide);
        if (!share.isZero()) {
          return share;
        }
      }
    }
  }

  public static Message clientProof(AccountId account, String rpId, GroupElement client) {
    return new ByteWriter().fields(PROOF_DOMAIN, "client", account.value(), rpId, text(client))
        ::toBytes;
  }

  public static Message relayerProof(
      AccountId account, String rpId, GroupElement client, GroupElement relayer) {
    return new ByteWriter()
            .fields(PROOF_DOMAIN, "relayer", account.value(), rpId, text(client), text(relayer))
        ::toBytes;
  }

  public static void requireProof(
      ParticipantId party, GroupElement verifyingShare, Message statement, Ed25519Signature proof) {
    if (!verifyingShare.toPublicKey().hasSigned(statement, proof)) {
      throw new Refusal(
              ErrorCode.INVALID_PROOF,
              "participant " + party + " did not prove that it holds its share")
          .with(Refusal.CULPRIT, party);
    }
  }

  public static String text(GroupElement element) {
    return Base64Url.encode(element.toBytes());
  }
}
