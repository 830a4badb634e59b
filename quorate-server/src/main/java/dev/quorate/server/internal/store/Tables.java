package dev.quorate.server.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.Json;
import java.util.List;
import java.util.Set;

/**
 * Every table that decides what is signed or accepted. A migration that changes the rows of one
 * breaks the seal of a store that has it, so such a change is made through {@link Table} instead.
 */
public final class Tables {
  // What each operation on an account may change, and a restore makes up for.
  private static final Set<String> BUSY_ACCOUNT_FIELDS =
      Set.of(
          "nonce",
          "counter",
          "session",
          "transaction_index",
          "stale_index",
          "spent",
          "period_start");

  public static final Table CHECKPOINT_KEY =
      Table.of("checkpoint_key", "pubkey", "key_store reference");
  public static final Table SIGNING_KEY =
      Table.of("signing_key", "pubkey", "key_store reference label created_at_ms")
          .kept(Keeping.WHOLE);
  public static final Table REVOKED_KEY =
      Table.of("revoked_key", "pubkey", "revoked_at_ms reach")
          .indexedBy("reach")
          .kept(Keeping.WHOLE);
  public static final Table KEY_USE =
      Table.of("key_use", "pubkey used_for", "").kept(Keeping.WHOLE);

  public static final Table CALLER =
      Table.of("caller", "name", "roles markets token_hash created_at_ms revoked_at_ms")
          .kept(Keeping.WHOLE);
  public static final Table PERSON =
      Table.of("person", "name", "credential_id rp_id credential public_key counter")
          .indexedBy("credential_id public_key")
          .kept(Keeping.allBut("counter"));
  public static final Table PERSON_KEY =
      Table.of("person_key", "public_key", "name kind linked_at_ms")
          .indexedBy("name")
          .kept(Keeping.WHOLE);
  public static final Table ONE_SHOT =
      Table.of("one_shot", "id_hash", "owner expires_at_ms uses_left record").indexedBy("owner");

  public static final Table SIGNER_SET = Table.of("signer_set", "id", "record").kept(Keeping.WHOLE);
  public static final Table MARKET = Table.of("market", "id", "record").kept(Keeping.WHOLE);
  public static final Table EPOCH = Table.of("epoch", "market_id epoch_id", "status record");
  public static final Table SEQUENCE_MARK =
      Table.of("sequence_mark", "side signer_set_id scope", "floor highest");
  public static final Table SEQUENCE_BINDING =
      Table.of(
          "sequence_binding", "signer_set_id scope sequence", "market_id epoch_id bundle_hash");
  public static final Table SEQUENCE_USE =
      Table.of("sequence_use", "signer_set_id scope sequence", "");

  public static final Table MINT_COUNTER = Table.of("mint_counter", "name", "value");
  public static final Table MINT_TOKENS = Table.of("mint_tokens", "trust_root", "record");
  public static final Table MINT_GOVERNORS =
      Table.of("mint_governors", "token_id", "trust_root protobuf");
  public static final Table MINT_ACTIVE_CONFIGS =
      Table.of("mint_active_configs", "token_id", "protobuf");
  public static final Table MINT_BLOCK =
      Table.of(
              "mint_block",
              "block_index",
              "block_version time_ms kind token_id nonce hash protobuf validated_protobuf")
          .indexedBy("nonce");

  public static final Table PASSKEY =
      Table.of(
              "passkey",
              "credential_id",
              "account_id rp_id credential counter created_at_ms disabled_at_ms")
          .indexedBy("account_id")
          .kept(Keeping.allBut("counter"));
  public static final Table THRESHOLD_KEY =
      Table.of(
              "threshold_key",
              "key_id",
              "account_id rp_id epoch client_id client_share relayer_id relayer_share derivation"
                  + " kept made_by created_at_ms retired_at_ms")
          .indexedBy("account_id")
          // The witness never forgets, and a share must be erased when a fleet takes it over.
          .kept(Keeping.withholding("kept", row -> row.text("derivation").equals("kv_random_v1")));
  public static final Table RETIRED_SECRET =
      Table.of("retired_secret", "fingerprint", "").kept(Keeping.WHOLE);
  public static final Table FLEET_KEY =
      Table.of("fleet_key", "reference", "version record certificate").kept(Keeping.WHOLE);
  public static final Table FLEET_SHARE =
      Table.of(
          "fleet_share",
          "reference version",
          "generation live record sealed_share plan transcript");

  public static final Table ACCOUNT =
      Table.of("account", "name", "vault record")
          .indexedBy("vault")
          .kept(Keeping.of(Tables::rulesOfAccount));
  public static final Table ACCOUNT_COUNTER = Table.of("account_counter", "", "changes");
  public static final Table ACCOUNT_TRANSACTION =
      Table.of("account_transaction", "consensus_key transaction_index", "record");
  public static final Table ACCOUNT_BUFFER =
      Table.of(
          "account_buffer", "consensus_key creator buffer_index", "final_hash final_size content");
  public static final Table ACCOUNT_EXECUTION =
      Table.of(
              "account_execution",
              "consensus_key transaction_index",
              "account block_hash near_nonce first_slot last_valid_height message_hash"
                  + " executed_at_ms signature state reason")
          .indexedBy("message_hash");
  public static final Table SESSION_APPROVAL =
      Table.of("session_approval", "consensus_key transaction_index signer", "session_key");

  // These decide nothing, but what they hold is signed for a receiver that may act on it.
  public static final Table WEBHOOK_QUEUE =
      Table.of("webhook_queue", "webhook", "last_number waiting dropped failures due_at_ms");
  public static final Table WEBHOOK_DELIVERY =
      Table.of("webhook_delivery", "webhook number", "id created_at_ms notice refusals due_at_ms");

  public static final List<Table> SEALED =
      List.of(
          CHECKPOINT_KEY,
          SIGNING_KEY,
          REVOKED_KEY,
          KEY_USE,
          CALLER,
          PERSON,
          PERSON_KEY,
          ONE_SHOT,
          WEBHOOK_QUEUE,
          WEBHOOK_DELIVERY,
          SIGNER_SET,
          MARKET,
          EPOCH,
          SEQUENCE_MARK,
          SEQUENCE_BINDING,
          SEQUENCE_USE,
          MINT_COUNTER,
          MINT_TOKENS,
          MINT_GOVERNORS,
          MINT_ACTIVE_CONFIGS,
          MINT_BLOCK,
          PASSKEY,
          THRESHOLD_KEY,
          RETIRED_SECRET,
          FLEET_KEY,
          FLEET_SHARE,
          ACCOUNT,
          ACCOUNT_COUNTER,
          ACCOUNT_TRANSACTION,
          ACCOUNT_BUFFER,
          ACCOUNT_EXECUTION,
          SESSION_APPROVAL);

  private Tables() {}

  /** By leaving out, so that a new field counts as a rule until it is known not to be one. */
  private static JsonNode rulesOfAccount(Row row) {
    JsonNode account = Json.parse(row.text("record"));
    removeBusyFields(account);
    return account;
  }

  private static void removeBusyFields(JsonNode json) {
    if (json instanceof ObjectNode object) {
      object.remove(BUSY_ACCOUNT_FIELDS);
    }
    json.forEach(Tables::removeBusyFields);
  }
}
