package dev.quorate.server.internal.threshold;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.keystore.Sealer;
import java.util.ArrayList;
import java.util.List;

/**
 * The keygen strategies of a relayer. A key keeps the one that made it, whatever the mode is now.
 *
 * @param all the one for new keys comes first
 */
public record Strategies(List<KeygenStrategy> all) {
  /** Each way of holding a whole share that the settings allow, with the chosen one first. */
  public static List<ShareSource> sources(RelayerSettings settings) {
    List<ShareSource> sources =
        new ArrayList<>(
            List.of(new ShareSource.Stored(new Sealer(settings.storageSecret().read()))));
    if (settings.masterSecret() != null) {
      sources.add(
          settings.shareMode() == RelayerSettings.ShareMode.KV ? 1 : 0,
          new ShareSource.Derived(settings.masterSecret().read()));
    }
    return sources;
  }

  public static Strategies lone(RelayerSettings settings) {
    return new Strategies(
        sources(settings).stream().<KeygenStrategy>map(LoneRelayer::new).toList());
  }

  KeygenStrategy forNewKeys() {
    return all.get(0);
  }

  KeygenStrategy of(RelayerKey key) {
    return all.stream()
        .filter(strategy -> strategy.derivation().equals(key.derivation()))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.KEY_STORE_UNAVAILABLE,
                    "this relayer is not set up for " + key.derivation() + " keys"));
  }
}
