package dev.quorate.client.oracle;

import dev.quorate.client.oracle.internal.BundleJson;
import dev.quorate.client.oracle.internal.SignerSetJson;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** The files that users write and pass around (docs/reference/formats.md). */
public final class OracleFiles {
  private OracleFiles() {}

  /** Content as JSON. The registry supplies the epoch and window of items that leave them out. */
  public static BundleContent readContent(Path file, RegistryClient registry) {
    Map<MarketId, RegistryClient.Snapshot> known = new HashMap<>();
    Function<MarketId, BundleJson.Calendar> calendars =
        id -> {
          RegistryClient.Snapshot snapshot = known.computeIfAbsent(id, registry::snapshot);
          return new BundleJson.Calendar(snapshot.market(), snapshot.nowMs());
        };
    return InputFiles.parse(file, bytes -> BundleJson.readContent(Value.parse(bytes), calendars));
  }

  /** Content as JSON, in which every item states its epoch and window. */
  public static BundleContent readContent(Path file) {
    return InputFiles.parse(
        file, bytes -> BundleJson.readContent(Value.parse(bytes), BundleJson.NO_CALENDAR));
  }

  /** A signed update, as JSON or binary. Its hash is checked; its signatures are not yet. */
  public static Bundle readBundle(Path file) {
    // Binary starts with its version, a control character that no text starts with.
    return InputFiles.parse(
        file,
        bytes ->
            bytes.length > 0 && bytes[0] > 0 && bytes[0] < '\t'
                ? Bundle.fromBytes(bytes)
                : BundleJson.readBundle(Value.parse(bytes)));
  }

  /** A signer set, as the API returns it. */
  public static SignerSet readSignerSet(Path file) {
    return InputFiles.parse(file, bytes -> SignerSetJson.read(Value.parse(bytes)));
  }

  public static String toJson(Bundle bundle) {
    return Json.pretty(BundleJson.write(bundle));
  }

  public static String toJson(SignerSet set) {
    return Json.pretty(SignerSetJson.write(set));
  }
}
