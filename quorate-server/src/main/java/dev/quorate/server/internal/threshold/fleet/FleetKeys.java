package dev.quorate.server.internal.threshold.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.Tables;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The coordinator's record of what its cosigners share. It holds no secret. */
record FleetKeys(Store store, Recorder recorder) {
  /**
   * A key's present sharing.
   *
   * @param certificate everyone's confirmation of it, until everyone is known to have committed
   */
  record Stored(SharedKey key, @Nullable JsonNode certificate) {
    ObjectNode scope() {
      return Json.object().put("reference", key.reference()).put("version", key.version());
    }

    ObjectNode catchUp() {
      return Json.object().set("certificate", certificate);
    }
  }

  Stored get(String reference) {
    return store
        .read(sql -> Tables.FLEET_KEY.find(sql, reference))
        .map(FleetKeys::read)
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.KEY_STORE_UNAVAILABLE,
                    "the coordinator has no record of that fleet key"));
  }

  List<String> references() {
    return store.read(Tables.FLEET_KEY::all).stream().map(row -> row.text("reference")).toList();
  }

  /**
   * The moment of decision: of two ceremonies that began from one sharing, only one gets past here.
   */
  Stored advance(String action, @Nullable SharedKey from, Stored next) {
    SharedKey key = next.key();
    String record = Json.compact(key.toJson());
    String certificate = next.certificate() == null ? null : Json.compact(next.certificate());
    return recorder.run(
        Attempt.local(action)
            .with(AuditField.BUNDLE_HASH, key.version())
            .with(AuditField.DETAIL, key.reference() + " generation " + key.generation()),
        transaction -> {
          Optional<String> present =
              Tables.FLEET_KEY
                  .find(transaction.sql(), key.reference())
                  .map(row -> row.text("version"));
          if (!present.equals(Optional.ofNullable(from).map(SharedKey::version))) {
            throw new Refusal(
                ErrorCode.STALE_TRANSCRIPT,
                "another ceremony changed this key meanwhile; try again");
          }
          Tables.FLEET_KEY.put(
              transaction.sql(), key.reference(), key.version(), record, certificate);
          // Not for users' wallets, of which one refresh may renew thousands.
          if (from != null && key.generation() > from.generation() && key.user() == null) {
            transaction.announce(refreshed(key));
          }
          return next;
        });
  }

  void markSettled(SharedKey key) {
    store.write(
        sql -> {
          Tables.FLEET_KEY
              .find(sql, key.reference())
              .filter(row -> row.text("version").equals(key.version()))
              .ifPresent(row -> Tables.FLEET_KEY.save(sql, row.with("certificate", null)));
          return key;
        });
  }

  private static Notice refreshed(SharedKey key) {
    String groupKey = key.commitment().groupKey().toPublicKey().toHex();
    return Notice.of(
        NoticeType.KEY_SHARES_REFRESHED,
        "The cosigners have new shares of key " + groupKey + ".",
        Json.object().put("key", groupKey).put("generation", key.generation()));
  }

  private static Stored read(Row row) {
    String certificate = row.textOrNull("certificate");
    return new Stored(
        SharedKey.read(Value.of(Json.parse(row.text("record")))),
        certificate == null ? null : Json.parse(certificate));
  }
}
