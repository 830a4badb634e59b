import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.frost.Dealer;
import dev.quorate.core.frost.Dkg;
import dev.quorate.core.frost.GroupElement;
import dev.quorate.core.frost.KeyShare;
import dev.quorate.core.frost.NonceCommitments;
import dev.quorate.core.frost.ParticipantId;
import dev.quorate.core.frost.SecretScalar;
import dev.quorate.core.frost.SharingCommitment;
import dev.quorate.core.frost.SignatureShare;
import dev.quorate.core.frost.SigningNonces;
import dev.quorate.core.frost.SigningRound;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Plays any number of FROST participants through Quorate's public API. Each line of input is a JSON
 * request, and gets one line in reply. Bytes are hex, and lists keep the order they came in.
 */
public final class FrostDriver {
  private static final HexFormat HEX = HexFormat.of();
  private static final String ED25519_SPKI_PREFIX = "302a300506032b6570032100";

  private final SecureRandom random = new SecureRandom();
  private final Map<ParticipantId, Dkg> runs = new HashMap<>();
  private final Map<ParticipantId, KeyShare> keys = new HashMap<>();
  private final Map<ParticipantId, SigningNonces> nonces = new HashMap<>();

  public static void main(String[] args) throws Exception {
    var json = new ObjectMapper();
    var driver = new FrostDriver();
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      Map<String, Object> reply;
      try {
        reply = Map.of("result", driver.answer(json.readTree(line)));
      } catch (Refusal refusal) {
        reply = Map.of("refusal", refusal.getMessage());
      }
      System.out.println(json.writeValueAsString(reply));
    }
  }

  private Object answer(JsonNode request) throws GeneralSecurityException {
    return switch (request.get("op").asText()) {
      case "split" -> split(request);
      case "adopt" -> keep(new KeyShare(id(request), secret(request), commitment(request)));
      case "broadcast" -> broadcast(request);
      case "deal" -> deal(request);
      case "finish" -> keep(runs.get(id(request)).finish(byId(request, "from", this::secret)));
      case "commit" -> commit(id(request));
      case "sign" -> sign(request);
      case "aggregate" -> aggregate(request);
      case "verify" -> jdkVerifies(request);
      default -> throw new IllegalArgumentException("unknown op");
    };
  }

  private Object split(JsonNode request) {
    int threshold = request.get("threshold").asInt();
    return Dealer.split(SecretScalar.random(random), threshold, ids(request), random)
        .values()
        .stream()
        .map(
            key ->
                Map.of(
                    "id", key.id().value(),
                    "share", hex(key.share()),
                    "commitment", hex(key.commitment())))
        .toList();
  }

  private List<String> keep(KeyShare key) {
    keys.put(key.id(), key);
    return hex(key.commitment());
  }

  private Object broadcast(JsonNode request) {
    Dkg run = Dkg.start(id(request), request.get("threshold").asInt(), ids(request), random);
    runs.put(id(request), run);
    return Map.of(
        "commitment", hex(run.broadcast().commitment()),
        "proof", HEX.formatHex(run.broadcast().proof().toBytes()));
  }

  private Object deal(JsonNode request) {
    Function<JsonNode, Dkg.Broadcast> broadcast =
        each ->
            new Dkg.Broadcast(
                commitment(each), Ed25519Signature.fromBytes(bytes(each.get("proof"))));
    Map<Integer, String> shares = new HashMap<>();
    runs.get(id(request))
        .deal(byId(request, "from", broadcast))
        .forEach((receiver, share) -> shares.put(receiver.value(), hex(share)));
    return shares;
  }

  private Object commit(ParticipantId id) {
    nonces.put(id, SigningNonces.generate(keys.get(id).share(), random));
    NonceCommitments pair = nonces.get(id).commitments();
    return Map.of("hiding", hex(pair.hiding()), "binding", hex(pair.binding()));
  }

  private Object sign(JsonNode request) {
    ParticipantId id = id(request);
    return HEX.formatHex(round(request).sign(id, keys.get(id).share(), nonces.get(id)).toBytes());
  }

  private Object aggregate(JsonNode request) {
    var shares =
        byId(request, "shares", each -> SignatureShare.fromBytes(bytes(each.get("share"))));
    SharingCommitment key = keys.get(id(request)).commitment();
    return HEX.formatHex(round(request).aggregate(shares, key::verifyingShare).toBytes());
  }

  private SigningRound round(JsonNode request) {
    return new SigningRound(
        keys.get(id(request)).commitment().groupKey(),
        () -> bytes(request.get("message")),
        byId(
            request,
            "commitments",
            each ->
                new NonceCommitments(element(each.get("hiding")), element(each.get("binding")))));
  }

  /** The JDK's own Ed25519, which shares no code with either side. */
  private static boolean jdkVerifies(JsonNode request) throws GeneralSecurityException {
    var key = new X509EncodedKeySpec(HEX.parseHex(ED25519_SPKI_PREFIX + request.get("key").asText()));
    Signature verifier = Signature.getInstance("Ed25519", "SunEC");
    verifier.initVerify(KeyFactory.getInstance("Ed25519", "SunEC").generatePublic(key));
    verifier.update(bytes(request.get("message")));
    return verifier.verify(bytes(request.get("signature")));
  }

  private static <T> Map<ParticipantId, T> byId(
      JsonNode request, String list, Function<JsonNode, T> reader) {
    Map<ParticipantId, T> values = new LinkedHashMap<>();
    request.get(list).forEach(each -> values.put(id(each), reader.apply(each)));
    return values;
  }

  private static ParticipantId id(JsonNode holder) {
    return new ParticipantId(holder.get("id").asInt());
  }

  private static Set<ParticipantId> ids(JsonNode request) {
    Set<ParticipantId> ids = new LinkedHashSet<>();
    request.get("ids").forEach(id -> ids.add(new ParticipantId(id.asInt())));
    return ids;
  }

  private SecretScalar secret(JsonNode holder) {
    return SecretScalar.fromBytes(SecretBytes.consume(bytes(holder.get("share"))));
  }

  private static SharingCommitment commitment(JsonNode holder) {
    return new SharingCommitment(
        holder.get("commitment").valueStream().map(FrostDriver::element).toList());
  }

  private static GroupElement element(JsonNode hex) {
    return GroupElement.fromBytes(bytes(hex));
  }

  private static byte[] bytes(JsonNode hex) {
    return HEX.parseHex(hex.asText());
  }

  private static String hex(GroupElement element) {
    return HEX.formatHex(element.toBytes());
  }

  private static String hex(SecretScalar secret) {
    return secret.toBytes().expose(HEX::formatHex);
  }

  private static List<String> hex(SharingCommitment commitment) {
    return commitment.coefficients().stream().map(FrostDriver::hex).toList();
  }
}
