package dev.quorate.client.account.internal;

import static dev.quorate.client.account.internal.AccountJson.blob;
import static dev.quorate.client.account.internal.AccountJson.payload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ChainContext;
import dev.quorate.client.account.Execution;
import dev.quorate.client.near.internal.ActionJson;
import dev.quorate.core.U64;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.internal.ClientData;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.UnixTimes;
import dev.quorate.io.internal.Value;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** Operations, proofs and executions (docs/reference/accounts-protocol.md). */
public final class RequestJson {
  private static final String TYPE = "type";
  private static final String INDEX = "index";
  private static final String PAYLOAD = "payload";
  private static final String BUFFER = "buffer";

  private RequestJson() {}

  /** WebAuthn client data in any member order. The parser refuses a repeated member. */
  public static ClientData parseClientData(byte[] bytes) {
    Value json = Value.parse(bytes);
    return new ClientData(
        json.get(TYPE).text(),
        json.get("challenge").text(),
        json.get("origin").text(),
        json.get("topOrigin").isPresent()
            || json.optional("crossOrigin", Value::bool).orElse(false));
  }

  /** The operation's name on the wire and in the audit log, such as "create_proposal". */
  public static String typeOf(Operation operation) {
    return operation
        .getClass()
        .getSimpleName()
        .replaceAll("(?<=.)(?=[A-Z])", "_")
        .toLowerCase(Locale.ROOT);
  }

  public static ObjectNode write(AccountRequest request) {
    ObjectNode json =
        Json.object()
            .put("policy_id", request.policyId())
            .set("operation", write(request.operation()));
    if (request.carrier() == null) {
      json.set("proofs", Json.array(request.proofs(), RequestJson::write));
    } else {
      json.put(
          "solana_transaction", Base64.getEncoder().encodeToString(request.carrier().toBytes()));
    }
    ChainContext context = request.context();
    if (context != null) {
      ObjectNode chain =
          json.putObject("context")
              .put(
                  context.nonce() == null ? "recent_blockhash" : "block_hash",
                  Base58.encode(context.blockHash().toBytes()));
      Optional.ofNullable(context.nonce()).ifPresent(nonce -> chain.put("nonce", nonce.toString()));
    }
    return json;
  }

  public static AccountRequest read(String account, Value json) {
    boolean carried = json.get("solana_transaction").isPresent();
    json.allowing("policy_id", "operation", carried ? "solana_transaction" : "proofs", "context");
    return new AccountRequest(
        account,
        policyId(json),
        readOperation(json.get("operation")),
        carried ? List.of() : json.get("proofs").list(RequestJson::readProof),
        json.optional(
                "solana_transaction",
                bytes -> bytes.check(() -> SolanaTransaction.fromBytes(ActionJson.base64(bytes))))
            .orElse(null),
        json.optional("context", RequestJson::readContext).orElse(null));
  }

  public static long policyId(Value owner) {
    return owner.optional("policy_id", id -> id.upTo(Checks.MAX_U32)).orElse(0L);
  }

  public static ObjectNode write(Execution execution) {
    return Json.object()
        .put("signature", execution.signature().toHex())
        .put("bytes", execution.bytes().toHex())
        .put("status", execution.status().name());
  }

  public static Execution readExecution(Value json) {
    return new Execution(
        json.get("signature").text(Ed25519Signature::fromHex),
        blob(json.get("bytes")),
        json.get("status").choice(Execution.Status.class));
  }

  private static ChainContext readContext(Value json) {
    return json.get("recent_blockhash").isPresent()
        ? new ChainContext(
            ActionJson.hash(json.allowing("recent_blockhash").get("recent_blockhash")), null)
        : new ChainContext(
            ActionJson.hash(json.allowing("block_hash", "nonce").get("block_hash")),
            json.get("nonce").u64());
  }

  private static JsonNode write(Proof proof) {
    ObjectNode json =
        Json.object()
            .put("signer", proof.signer().toHex())
            .put("nonce", proof.nonce().toString())
            .put("signature", proof.evidence().signature().toHex());
    if (proof.evidence() instanceof Proof.WebAuthn assertion) {
      return json.put("kind", "webauthn")
          .put("authenticator_data", assertion.authenticatorData().toHex())
          .put("client_data", assertion.clientData().toHex());
    }
    if (proof.evidence() instanceof Proof.SolanaMessage text) {
      return json.put("kind", "solana_message")
          .put("form", text.form().name().toLowerCase(Locale.ROOT));
    }
    return json.put("kind", proof.evidence() instanceof Proof.Eip191 ? "eip191" : "plain");
  }

  private static Proof readProof(Value json) {
    json.allowing(
        "signer", "nonce", "kind", "signature", "form", "authenticator_data", "client_data");
    Blob signature = blob(json.get("signature"));
    Proof.Evidence evidence =
        switch (json.get("kind").text()) {
          case "plain" -> new Proof.Plain(signature);
          case "eip191" -> new Proof.Eip191(signature);
          case "solana_message" ->
              new Proof.SolanaMessage(
                  json.get("form").choice(Proof.SolanaMessage.Form.class), signature);
          case "webauthn" ->
              new Proof.WebAuthn(
                  blob(json.get("authenticator_data")), blob(json.get("client_data")), signature);
          default ->
              throw json.get("kind").refuse("expected plain, eip191, solana_message or webauthn");
        };
    return new Proof(json.get("signer").bytes32(), json.get("nonce").u64(), evidence);
  }

  private static ObjectNode write(Operation operation) {
    ObjectNode json = Json.object().put(TYPE, typeOf(operation));
    BiFunction<U64, Payload, ObjectNode> about =
        (index, payload) ->
            json.put(INDEX, index.toString()).put(PAYLOAD, Hex.encode(payload.toBytes()));
    Function<Operation.Buffer, ObjectNode> into =
        buffer ->
            json.set(
                BUFFER,
                Json.object()
                    .put("creator", buffer.creator().toHex())
                    .put(INDEX, buffer.index())
                    .put("final_hash", buffer.finalHash().toHex()));
    if (operation instanceof Operation.Sync each) {
      return about.apply(each.index(), each.payload());
    } else if (operation instanceof Operation.CreateTransaction each) {
      return about.apply(each.index(), each.payload());
    } else if (operation instanceof Operation.CreateProposal each) {
      return json.put(INDEX, each.index().toString()).put("draft", each.draft());
    } else if (operation instanceof Operation.Activate each) {
      return about.apply(each.index(), each.payload());
    } else if (operation instanceof Operation.Vote each) {
      return about.apply(each.index(), each.payload()).put("choice", each.choice().name());
    } else if (operation instanceof Operation.Execute each) {
      return about.apply(each.index(), each.payload());
    } else if (operation instanceof Operation.Propose each) {
      return about.apply(each.index(), each.payload()).put("approve", each.approve());
    } else if (operation instanceof Operation.ApproveAndExecute each) {
      return about.apply(each.index(), each.payload());
    } else if (operation instanceof Operation.CreateSessionKey each) {
      return json.put("signer", each.signer().toHex())
          .put("session_key", each.session().key().toHex())
          .put("expires_at", each.session().expiresAt());
    } else if (operation instanceof Operation.RevokeSessionKey each) {
      return json.put("signer", each.signer().toHex());
    } else if (operation instanceof Operation.CreateBuffer each) {
      return into.apply(each.buffer()).put("final_size", each.finalSize());
    } else if (operation instanceof Operation.ExtendBuffer each) {
      return into.apply(each.buffer()).put("chunk", each.chunk().toHex());
    } else if (operation instanceof Operation.CreateFromBuffer each) {
      return into.apply(each.buffer()).put(INDEX, each.index().toString());
    }
    return into.apply(((Operation.CloseBuffer) operation).buffer());
  }

  private static Operation readOperation(Value json) {
    Supplier<U64> index = () -> json.get(INDEX).u64();
    Supplier<Payload> payload = () -> payload(json.get(PAYLOAD));
    Value named = json.get(BUFFER).allowing("creator", INDEX, "final_hash");
    Supplier<Operation.Buffer> buffer =
        () ->
            new Operation.Buffer(
                named.get("creator").bytes32(),
                named.get(INDEX).integer(),
                named.get("final_hash").bytes32());
    Operation operation =
        switch (json.get(TYPE).text()) {
          case "sync" -> new Operation.Sync(index.get(), payload.get());
          case "create_transaction" -> new Operation.CreateTransaction(index.get(), payload.get());
          case "create_proposal" ->
              new Operation.CreateProposal(index.get(), json.get("draft").bool());
          case "activate" -> new Operation.Activate(index.get(), payload.get());
          case "vote" ->
              new Operation.Vote(
                  index.get(), payload.get(), json.get("choice").choice(Operation.Choice.class));
          case "execute" -> new Operation.Execute(index.get(), payload.get());
          case "propose" ->
              new Operation.Propose(index.get(), payload.get(), json.get("approve").bool());
          case "approve_and_execute" -> new Operation.ApproveAndExecute(index.get(), payload.get());
          case "create_session_key" ->
              new Operation.CreateSessionKey(
                  json.get("signer").bytes32(),
                  new Member.Session(
                      json.get("session_key").publicKey(), sessionExpiry(json.get("expires_at"))));
          case "revoke_session_key" -> new Operation.RevokeSessionKey(json.get("signer").bytes32());
          case "create_buffer" ->
              new Operation.CreateBuffer(buffer.get(), json.get("final_size").integer());
          case "extend_buffer" -> new Operation.ExtendBuffer(buffer.get(), blob(json.get("chunk")));
          case "create_from_buffer" -> new Operation.CreateFromBuffer(buffer.get(), index.get());
          case "close_buffer" -> new Operation.CloseBuffer(buffer.get());
          default -> throw json.get(TYPE).refuse("not a known operation");
        };
    json.allowing(Value.of(write(operation)).names().toArray(String[]::new));
    return operation;
  }

  private static long sessionExpiry(Value json) {
    UnixTimes.seconds(json);
    return json.upTo(Checks.MAX_U32);
  }
}
