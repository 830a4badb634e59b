package dev.quorate.client.threshold;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.SecretBytes;
import org.jspecify.annotations.Nullable;

/**
 * The application's way to a WebAuthn authenticator that has the PRF extension. Both calls must
 * verify the user.
 */
public interface Passkey {
  /** A new credential. */
  record Registration(Blob credentialId, Blob clientDataJson, Blob attestationObject) {}

  /**
   * One ceremony's result.
   *
   * @param prfOutput the PRF's "first" result, which the SDK wipes; null if the authenticator has
   *     no PRF
   */
  record Assertion(
      Blob credentialId,
      Blob clientDataJson,
      Blob authenticatorData,
      Blob signature,
      @Nullable SecretBytes prfOutput) {}

  /** Makes a discoverable credential, under a random user handle so that it replaces no other. */
  Registration create(String rpId, String userName, Bytes32 challenge);

  /** With a null credential id, the user chooses among the discoverable ones. */
  Assertion get(String rpId, @Nullable Blob credentialId, Bytes32 challenge, Blob prfInput);
}
