package dev.quorate.server.internal.testing;

import static dev.quorate.server.internal.testing.EnrolledUser.MESSAGE;
import static dev.quorate.server.internal.testing.EnrolledUser.RP_ID;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.threshold.Passkey;
import dev.quorate.client.threshold.internal.SigningPayload;
import dev.quorate.client.threshold.internal.ThresholdJson;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.frost.GroupElement;
import dev.quorate.core.frost.NonceCommitments;
import dev.quorate.core.frost.ParticipantId;
import dev.quorate.core.frost.SecretScalar;
import dev.quorate.core.frost.SignatureShare;
import dev.quorate.core.frost.SigningNonces;
import dev.quorate.core.frost.SigningRound;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.near.NearSignable;
import dev.quorate.io.internal.FrostJson;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A user's requests, written from docs/reference/threshold-protocol.md and not through the SDK, so
 * that a test can change them before they are sent. What is signed is {@link EnrolledUser#MESSAGE}.
 */
public final class RelayerWire {
  public static final String ROOT = "/threshold-ed25519/";
  public static final String ASSERTION = "webauthn_authentication";

  private final EnrolledUser user;
  private final Api api;
  private final String keyId;
  private final String account;
  private final String clientShare;

  public RelayerWire(EnrolledUser user) {
    this.user = user;
    this.api = new Api(user.endpoint());
    this.keyId = user.key().publicKey().text();
    this.account = user.key().account().value();
    this.clientShare = FrostJson.text(user.key().client().verifyingShare());
  }

  public static String[] bearer(String jwt) {
    return new String[] {"Authorization", "Bearer " + jwt};
  }

  public Api.Answer post(String route, JsonNode body, String... headers) {
    return api.send("POST", ROOT + route, Json.compact(body), headers);
  }

  public ObjectNode forAccount() {
    return Json.object().put("nearAccountId", account);
  }

  public String intent(String type, String... parts) {
    return FrostJson.text(
        new ByteWriter()
            .fields("QUORATE_THRESHOLD_INTENT_V1", type, account, RP_ID)
            .fields(parts)
            .sha256());
  }

  public Bytes32 challenge(String intent) {
    String nonce =
        post("challenge", forAccount().put("intentDigestB64u", intent)).ok().field("nonceB64u");
    return new ByteWriter().fields("QUORATE_THRESHOLD_CHALLENGE_V1", nonce, intent).sha256();
  }

  public ObjectNode assertion(Passkey passkey, Bytes32 challenge) {
    return ThresholdJson.write(passkey.get(RP_ID, null, challenge, Blob.fromBytes(new byte[1])));
  }

  /** Adds the passkey's approval of an intent to the body. */
  public ObjectNode approved(ObjectNode body, String type, String... parts) {
    return body.set(ASSERTION, assertion(user.passkey(), challenge(intent(type, parts))));
  }

  public ObjectNode register(Passkey fresh, String token) {
    return forAccount()
        .put("token", token)
        .set(
            "webauthn_registration",
            ThresholdJson.write(fresh.create(RP_ID, account, challenge(intent("register")))));
  }

  public ObjectNode link() {
    return approved(forAccount(), "link");
  }

  public ObjectNode retire() {
    return approved(Json.object().put("relayerKeyId", keyId), "retire", keyId);
  }

  public ObjectNode keygen(SecretScalar share, String epoch) {
    String verifying = FrostJson.text(share.publicElement());
    ByteWriter statement =
        new ByteWriter().fields("QUORATE_THRESHOLD_POP_V1", "client", account, RP_ID, verifying);
    ObjectNode body =
        forAccount()
            .put("clientVerifyingShareB64u", verifying)
            .put("epoch", epoch)
            .put(
                "clientProofB64u",
                FrostJson.text(share.sign(statement::toBytes, new SecureRandom())));
    return approved(body, "keygen", verifying, epoch);
  }

  /** With neither a life nor a number of uses. */
  public ObjectNode policy() {
    return forAccount()
        .put("version", "threshold_session_v1")
        .put("rpId", RP_ID)
        .put("relayerKeyId", keyId)
        .put("sessionId", "s1");
  }

  public ObjectNode session(String kind, ObjectNode policy) {
    Map<String, JsonNode> sorted = new TreeMap<>();
    policy.properties().forEach(member -> sorted.put(member.getKey(), member.getValue()));
    Bytes32 digest = Fixtures.hash(Json.compact(Json.object().setAll(sorted)));
    return approved(
        forKey().put("sessionKind", kind).set("sessionPolicy", policy),
        "session",
        FrostJson.text(digest));
  }

  /** Returns the JWT of a session with the default policy. */
  public String login() {
    return post("session", session("jwt", policy())).ok().field("jwt");
  }

  /** Without a credential. */
  public ObjectNode authorize(NearSignable... items) {
    SigningPayload payload = new SigningPayload(List.of(items));
    ObjectNode body =
        forKey().put("purpose", payload.purpose()).set("signingPayload", payload.toJson());
    return body.set("signing_digest_32", Json.numbers(items[0].digest().toBytes()));
  }

  public Api.Answer authorizeBy(String jwt) {
    return post("authorize", authorize(MESSAGE), bearer(jwt));
  }

  public ObjectNode authorizeByPasskey() {
    return approved(authorize(MESSAGE), "sign", keyId, "nep413", FrostJson.text(MESSAGE.digest()));
  }

  /** A signature that has been authorised and not begun. */
  public Rounds rounds() {
    return new Rounds(post("authorize", authorizeByPasskey()).ok().json());
  }

  public Rounds rounds(JsonNode authorized) {
    return new Rounds(authorized);
  }

  private ObjectNode forKey() {
    return Json.object().put("relayerKeyId", keyId).put("clientVerifyingShareB64u", clientShare);
  }

  /** The client's side of one signature. */
  public final class Rounds {
    private final JsonNode authorized;
    private final ParticipantId self = user.key().client().id();
    private final ParticipantId relayer = user.key().relayer().id();
    private final SecretScalar share = user.share();
    private final SigningNonces nonces = SigningNonces.generate(share, new SecureRandom());
    private SigningRound round;
    private SignatureShare own;

    private Rounds(JsonNode authorized) {
      this.authorized = authorized;
    }

    public ObjectNode retry() {
      return Json.object().set("retryId", authorized.at("/authorizations/0/retryId"));
    }

    public ObjectNode init() {
      return forAccount()
          .put("mpcSessionId", authorized.get("mpcSessionId").asText())
          .put("relayerKeyId", keyId)
          .put("signingDigestB64u", FrostJson.text(MESSAGE.digest()))
          .set("clientCommitments", FrostJson.write(nonces.commitments()));
    }

    /** Sends sign/init, and returns the body for sign/finalize. */
    public ObjectNode begin() {
      return answer(post("sign/init", init()).ok().json());
    }

    public ObjectNode answer(JsonNode begun) {
      NonceCommitments theirs =
          FrostJson.commitments(Value.of(begun.at("/commitmentsById/" + relayer)));
      round =
          new SigningRound(
              GroupElement.fromBytes(user.key().publicKey().toEd25519().toBytes()),
              MESSAGE,
              Map.of(self, nonces.commitments(), relayer, theirs));
      own = round.sign(self, share, nonces);
      return Json.object()
          .put("clientSignatureShareB64u", FrostJson.text(own))
          .set("signingSessionId", begun.get("signingSessionId"));
    }

    public void assertCompletedBy(Api.Answer finalized) {
      SignatureShare theirs =
          FrostJson.share(
              Value.of(finalized.ok().json().at("/relayerSignatureSharesById/" + relayer)));
      user.assertSigned(
          MESSAGE,
          round.aggregate(
              Map.of(self, own, relayer, theirs),
              id ->
                  (id.equals(self) ? user.key().client() : user.key().relayer()).verifyingShare()));
    }
  }
}
