package dev.quorate.server.internal.testing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.store.RateLimit;
import dev.quorate.server.internal.threshold.fleet.FleetSettings;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The environments of a development fleet's members. */
public final class FleetVariables {
  public static final String ROLE = "THRESHOLD_NODE_ROLE";
  public static final String ID = "THRESHOLD_ED25519_RELAYER_COSIGNER_ID";
  public static final String COSIGNERS = "THRESHOLD_ED25519_RELAYER_COSIGNERS";
  public static final String THRESHOLD = "THRESHOLD_ED25519_RELAYER_COSIGNER_T";
  public static final String MODE = "THRESHOLD_ED25519_SHARE_MODE";
  public static final String SECRET = "THRESHOLD_COORDINATOR_SHARED_SECRET_B64U";
  public static final String SHARED_SECRET = Base64Url.randomId(new SecureRandom());

  /** A time-out that a busy machine does not reach. */
  public static final Duration PATIENT = Duration.ofMinutes(1);

  private FleetVariables() {}

  public static Map<String, String> cosigner(int id) {
    return Map.of(ROLE, "cosigner", ID, Integer.toString(id), SECRET, SHARED_SECRET);
  }

  /** The cosigners behind the proxies have the ids from 1. */
  public static Map<String, String> coordinator(String mode, int threshold, List<Proxy> proxies) {
    JsonNode list =
        Json.array(
            proxies,
            proxy ->
                Json.object()
                    .put("cosignerId", proxies.indexOf(proxy) + 1)
                    .put("relayerUrl", proxy.endpoint().toString()));
    return new HashMap<>(
        Map.of(
            MODE,
            mode,
            THRESHOLD,
            Integer.toString(threshold),
            COSIGNERS,
            Json.compact(list),
            SECRET,
            SHARED_SECRET));
  }

  /** Sets the two things that have no variable. */
  public static Config tuned(Config base, Duration timeout, RateLimit limit) {
    FleetSettings was = base.fleet();
    FleetSettings fleet =
        was == null
            ? null
            : new FleetSettings(
                was.role(),
                was.self(),
                was.threshold(),
                was.members(),
                was.sharedSecret(),
                was.ownSecret(),
                timeout,
                limit,
                true);
    return new Config(
        base.folder(),
        true,
        base.listen(),
        base.database(),
        base.witness(),
        base.keyStores(),
        base.oracle(),
        base.mint(),
        base.relayer(),
        fleet,
        base.accounts(),
        base.console(),
        base.webhooks(),
        base.rateLimit());
  }
}
