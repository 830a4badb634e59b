package dev.quorate.server.internal.mint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.mint.internal.TokensJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.mint.ActiveMintConfigs;
import dev.quorate.core.mint.MintResult;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.mint.MintTxPrefix;
import dev.quorate.core.mint.Recipient;
import dev.quorate.core.mint.TxPrefix;
import dev.quorate.core.mint.internal.MintRules;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.store.Store;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The mint ledger over HTTP. Transactions travel as protobuf in hex. */
public final class MintRoutes {
  private static final String ROOT = "/v1/mint";
  private static final int MAX_PAGE_CHARACTERS = 4 << 20;

  private final MintService service;
  private final Store store;

  public MintRoutes(MintSettings settings, Store store, Recorder recorder) {
    this.service = new MintService(recorder, settings, settings.readTrustRoot());
    this.store = store;
  }

  public List<Route> routes() {
    Set<Role> authority = Set.of(Role.AUTHORITY);
    Set<Role> submitter = Set.of(Role.SUBMITTER);
    return List.of(
        Route.get(
            ROOT, "mint.status", Route.ANY_ROLE, request -> status(store.read(service::rules))),
        Route.get(ROOT + "/tokens", "mint.tokens", Route.ANY_ROLE, request -> tokensFile()),
        Route.post(ROOT + "/tokens", "mint.load_tokens", authority, this::loadTokens),
        Route.get(ROOT + "/tokens/{token_id}", "mint.token", Route.ANY_ROLE, this::token),
        Route.post(ROOT + "/block-version", "mint.upgrade", authority, this::upgrade),
        Route.post(
            ROOT + "/config-txs",
            "mint.config_tx",
            submitter,
            request -> submit(request, TxPrefix.Kind.MINT_CONFIG_TX)),
        Route.post(
            ROOT + "/txs", "mint.tx", submitter, request -> submit(request, TxPrefix.Kind.MINT_TX)),
        Route.get(ROOT + "/blocks", "mint.blocks", Route.ANY_ROLE, this::blocks));
  }

  private JsonNode submit(Request request, TxPrefix.Kind kind) {
    Value body = request.body().allowing("chain_id", "protobuf");
    MintTransaction tx =
        body.get("protobuf").text(hex -> MintTransaction.fromProtobuf(kind, Hex.decode(hex)));
    String scope = MintSettings.scopeOf(tx.prefix().tokenId());
    request
        .attempt()
        .with(AuditField.MARKET_ID, scope)
        .with(AuditField.BUNDLE_HASH, tx.prefix().hash());
    if (tx.prefix() instanceof MintTxPrefix mint) {
      request
          .attempt()
          .with(
              AuditField.DETAIL,
              mint.amount()
                  + " to "
                  + Recipient.toBase58(mint.viewPublicKey(), mint.spendPublicKey()));
    }
    request.caller().requireScope(scope);
    if (!body.get("chain_id").text().equals(service.settings().chainId())) {
      throw body.get("chain_id").refuse("this ledger is " + service.settings().chainId());
    }
    return Json.object()
        .put("result", MintResult.OK.toString())
        .put("result_code", MintResult.OK.code())
        .put("block_index", service.submit(request.attempt(), tx).toString())
        .put("hash", tx.prefix().hash().toHex());
  }

  private JsonNode loadTokens(Request request) {
    request.caller().requireAllScopes();
    return status(service.loadTokens(request.attempt(), TokensJson.read(request.body())));
  }

  private JsonNode upgrade(Request request) {
    request.caller().requireAllScopes();
    return status(
        service.upgrade(
            request.attempt(),
            request.body().allowing("block_version").get("block_version").integer()));
  }

  private JsonNode status(MintRules rules) {
    return Json.object()
        .put("chain_id", service.settings().chainId())
        .put("block_version", rules.blockVersion())
        .put("next_block_index", rules.nextBlock().toString())
        .put("trust_root", service.trustRoot().toHex());
  }

  private JsonNode tokensFile() {
    return store
        .read(sql -> service.tables(sql).tokensFile())
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.NOT_FOUND,
                    "no tokens file is in force; load one with quorate tokens load"));
  }

  private JsonNode token(Request request) {
    U64 id = request.path("token_id").u64();
    return store.read(
        sql -> {
          ObjectNode json = Json.object().put("token_id", id.toString());
          service
              .tables(sql)
              .governors(id)
              .ifPresent(quorum -> json.put("governors_protobuf", Hex.encode(quorum.toProtobuf())));
          service.tables(sql).activeConfigs(id).ifPresent(active -> describe(active, json));
          return json;
        });
  }

  private static void describe(ActiveMintConfigs active, ObjectNode json) {
    json.put("total_minted", active.totalMinted().toString())
        .put("total_mint_limit", active.prefix().totalMintLimit().toString());
    ArrayNode configs = json.putArray("configs");
    for (int i = 0; i < active.totals().size(); i++) {
      configs
          .addObject()
          .put("total_minted", active.totals().get(i).toString())
          .put("mint_limit", active.prefix().configs().get(i).mintLimit().toString());
    }
    json.put("active_configs_protobuf", Hex.encode(active.toProtobuf()));
  }

  private JsonNode blocks(Request request) {
    Value query = request.query().allowing("from", "limit");
    U64 from = query.optional("from", Value::u64).orElse(U64.ZERO);
    int limit = query.optional("limit", Value::integer).orElse(20);
    Checks.inRange("limit", limit, 1, 100);
    return store.read(
        sql -> {
          ObjectNode reply = Json.object();
          ArrayNode blocks = reply.putArray("blocks");
          Optional<ObjectNode> block = service.tables(sql).firstBlockFrom(from);
          // One at a time, since a block can be a megabyte.
          for (int size = 0;
              block.isPresent() && blocks.size() < limit && size < MAX_PAGE_CHARACTERS; ) {
            blocks.add(block.get());
            size += block.get().toString().length();
            block =
                service
                    .tables(sql)
                    .firstBlockFrom(
                        Value.of(block.get()).get("block_index").u64().saturatingPlus(1));
          }
          return reply;
        });
  }
}
