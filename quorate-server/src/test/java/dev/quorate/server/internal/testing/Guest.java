package dev.quorate.server.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.threshold.Passkey;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.Json;

/** A browser with one passkey, which builds the bodies of the console's join and log-in. */
public record Guest(SoftwarePasskey passkey) {
  public static final String ORIGIN = "https://console.example.com";
  public static final String RP_ID = "console.example.com";
  public static final String SECTION = "\n[console]\norigin = \"" + ORIGIN + "\"\n";

  public Guest() {
    this(new SoftwarePasskey(ORIGIN));
  }

  public ObjectNode join(String invitation) {
    return join(invitation, RP_ID);
  }

  public ObjectNode join(String invitation, String rpId) {
    Passkey.Registration made = passkey.create(rpId, "guest", Fixtures.hash(invitation));
    return Json.object()
        .put("invitation", invitation)
        .put("credential_id", made.credentialId().toHex())
        .put("client_data", made.clientDataJson().toHex())
        .put("attestation_object", made.attestationObject().toHex());
  }

  public ObjectNode logIn(String nonce) {
    return assertion("Quorate console log-in, version 1: " + nonce);
  }

  /** An object with the member "passkey". */
  public ObjectNode prove(String statement, JsonNode challenge) {
    String text =
        "Quorate console confirmation, version 1: %s\n%s This moves no funds."
            .formatted(challenge.get("nonce").asText(), statement);
    return Json.object().set("passkey", assertion(text));
  }

  private ObjectNode assertion(String text) {
    Bytes32 challenge = Bytes32.sha256(text.getBytes(UTF_8));
    Passkey.Assertion signed = passkey.get(RP_ID, null, challenge, Blob.fromBytes(new byte[0]));
    return Json.object()
        .put("credential_id", signed.credentialId().toHex())
        .put("client_data", signed.clientDataJson().toHex())
        .put("authenticator_data", signed.authenticatorData().toHex())
        .put("signature", signed.signature().toHex());
  }
}
