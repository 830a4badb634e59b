package dev.quorate.core.threshold.internal;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.frost.GroupElement;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearPublicKey;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one passkey ceremony approves. */
public record Intent(AccountId account, String rpId, String type, List<String> parts) {
  public static Intent register(AccountId account, String rpId) {
    return new Intent(account, rpId, "register", List.of());
  }

  public static Intent link(AccountId account, String rpId) {
    return new Intent(account, rpId, "link", List.of());
  }

  public static Intent keygen(
      AccountId account, String rpId, GroupElement clientShare, @Nullable U64 epoch) {
    return new Intent(
        account,
        rpId,
        "keygen",
        List.of(Shares.text(clientShare), epoch == null ? "" : epoch.toString()));
  }

  public static Intent session(AccountId account, String rpId, Bytes32 policyDigest) {
    return new Intent(account, rpId, "session", List.of(Base64Url.encode(policyDigest.toBytes())));
  }

  public static Intent sign(
      AccountId account, String rpId, NearPublicKey key, String purpose, List<Bytes32> digests) {
    Stream<String> encoded = digests.stream().map(digest -> Base64Url.encode(digest.toBytes()));
    return new Intent(
        account, rpId, "sign", Stream.concat(Stream.of(key.toString(), purpose), encoded).toList());
  }

  public static Intent retire(AccountId account, String rpId, NearPublicKey key) {
    return new Intent(account, rpId, "retire", List.of(key.toString()));
  }

  public static Bytes32 challenge(String nonce, Bytes32 intentDigest) {
    return new ByteWriter()
        .fields("QUORATE_THRESHOLD_CHALLENGE_V1", nonce, Base64Url.encode(intentDigest.toBytes()))
        .sha256();
  }

  public Bytes32 digest() {
    return new ByteWriter()
        .fields("QUORATE_THRESHOLD_INTENT_V1", type, account.value(), rpId)
        .fields(parts.toArray(String[]::new))
        .sha256();
  }
}
