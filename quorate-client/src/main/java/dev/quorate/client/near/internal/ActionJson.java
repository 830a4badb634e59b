package dev.quorate.client.near.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearDelegate;
import dev.quorate.core.near.NearPublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Actions and delegates (docs/reference/threshold-protocol.md). An unknown field is refused, since
 * it would not be signed.
 */
public final class ActionJson {
  private static final String TYPE = "action_type";
  private static final int MAX_EXPONENT = 40;

  private ActionJson() {}

  public static AccountId account(Value json) {
    return json.text(AccountId::new);
  }

  public static NearPublicKey key(Value json) {
    return json.text(NearPublicKey::new);
  }

  public static Bytes32 hash(Value json) {
    return json.text(text -> Bytes32.fromBytes(Base58.decode(text)));
  }

  public static byte[] base64(Value json) {
    return json.text(text -> Base64Url.decode(text.replace('+', '-').replace('/', '_')));
  }

  public static NearAction read(Value json) {
    return switch (json.get(TYPE).text()) {
      case "CreateAccount" -> json.allowing(TYPE).check(NearAction.CreateAccount::new);
      case "DeployContract" -> new NearAction.DeployContract(code(json.allowing(TYPE, "code")));
      case "FunctionCall" -> readCall(json.allowing(TYPE, "method_name", "args", "gas", "deposit"));
      case "Transfer" ->
          new NearAction.Transfer(amount(json.allowing(TYPE, "deposit").get("deposit")));
      case "Stake" ->
          new NearAction.Stake(
              amount(json.allowing(TYPE, "stake", "public_key").get("stake")),
              key(json.get("public_key")));
      case "AddKey" -> readAddKey(json.allowing(TYPE, "public_key", "access_key"));
      case "DeleteKey" ->
          new NearAction.DeleteKey(key(json.allowing(TYPE, "public_key").get("public_key")));
      case "DeleteAccount" ->
          new NearAction.DeleteAccount(
              account(json.allowing(TYPE, "beneficiary_id").get("beneficiary_id")));
      case "SignedDelegate" ->
          new NearAction.SignedDelegate(
              readDelegate(
                  json.allowing(TYPE, "delegate_action", "signature").get("delegate_action")),
              json.get("signature").text());
      case "DeployGlobalContract" -> readGlobalDeploy(json.allowing(TYPE, "code", "deploy_mode"));
      case "UseGlobalContract" ->
          json.get("code_hash").isPresent()
              ? new NearAction.UseGlobalContractByHash(
                  hash(json.allowing(TYPE, "code_hash").get("code_hash")))
              : new NearAction.UseGlobalContractOf(
                  account(json.allowing(TYPE, "account_id").get("account_id")));
      default -> throw json.get(TYPE).refuse("not a known action");
    };
  }

  public static NearDelegate readDelegate(Value json) {
    json.allowing("senderId", "receiverId", "actions", "nonce", "maxBlockHeight", "publicKey");
    return new NearDelegate(
        account(json.get("senderId")),
        account(json.get("receiverId")),
        json.get("actions").list(ActionJson::read),
        json.get("nonce").u64(),
        json.get("maxBlockHeight").u64(),
        key(json.get("publicKey")));
  }

  private static NearAction readCall(Value json) {
    return new NearAction.FunctionCall(
        json.get("method_name").text(),
        Blob.fromBytes(arguments(json.get("args"))),
        json.get("gas").u64(),
        amount(json.get("deposit")));
  }

  /** A list is the bytes themselves, text is sent as it is, and an object as compact JSON. */
  private static byte[] arguments(Value args) {
    if (args.json().isArray()) {
      return args.byteList();
    }
    if (!args.json().isObject() && !args.json().isTextual()) {
      throw args.refuse("expected an object, text, or a list of bytes");
    }
    if (hasHugeExponent(args.json())) {
      throw args.refuse("a number's exponent is too large; write it as text");
    }
    String text = args.json().isObject() ? Json.compact(args.json()) : args.text();
    if (!UTF_8.newEncoder().canEncode(text)) {
      throw args.refuse("text holds half of a surrogate pair");
    }
    return text.getBytes(UTF_8);
  }

  /** Numbers are written out in full, so a few characters could otherwise become thousands. */
  private static boolean hasHugeExponent(JsonNode json) {
    return json.isFloatingPointNumber()
        ? Math.abs((long) json.decimalValue().scale()) > MAX_EXPONENT
        : json.valueStream().anyMatch(ActionJson::hasHugeExponent);
  }

  private static NearAction readAddKey(Value json) {
    Value given = json.get("access_key");
    Value accessKey =
        (given.json().isTextual() ? Value.of(given.<JsonNode>text(Json::parse)) : given)
            .allowing("nonce", "permission");
    Value permission = accessKey.get("permission");
    NearAction.CallPermission calls = null;
    if (!isFullAccess(permission)) {
      Value limits =
          permission
              .allowing("FunctionCall")
              .get("FunctionCall")
              .allowing("allowance", "receiver_id", "method_names");
      calls =
          new NearAction.CallPermission(
              limits.optional("allowance", ActionJson::amount).orElse(null),
              account(limits.get("receiver_id")),
              limits.get("method_names").list(Value::text));
    }
    return new NearAction.AddKey(
        key(json.get("public_key")),
        accessKey.optional("nonce", Value::u64).orElse(U64.ZERO),
        calls);
  }

  /** Only the two exact spellings: {"FullAccess": false} must not grant what it seems to deny. */
  private static boolean isFullAccess(Value permission) {
    return permission.json().asText().equals("FullAccess")
        || permission.json().equals(Json.object().set("FullAccess", Json.object()));
  }

  private static NearAction readGlobalDeploy(Value json) {
    String mode = json.get("deploy_mode").text();
    if (!mode.equals("CodeHash") && !mode.equals("AccountId")) {
      throw json.get("deploy_mode").refuse("expected CodeHash or AccountId");
    }
    return new NearAction.DeployGlobalContract(code(json), mode.equals("AccountId"));
  }

  private static Blob code(Value action) {
    Value code = action.get("code");
    return Blob.fromBytes(code.json().isArray() ? code.byteList() : base64(code));
  }

  private static BigInteger amount(Value json) {
    if (!(json.json().isTextual() || json.json().isIntegralNumber())
        || !json.json().asText().matches("[0-9]{1,39}")) {
      throw json.refuse("expected a whole number of yoctoNEAR");
    }
    return new BigInteger(json.json().asText());
  }

  public static ObjectNode write(NearDelegate delegate) {
    return Json.object()
        .put("senderId", delegate.sender().value())
        .put("receiverId", delegate.receiver().value())
        .put("nonce", delegate.nonce().toString())
        .put("maxBlockHeight", delegate.maxBlockHeight().toString())
        .put("publicKey", delegate.publicKey().text())
        .set("actions", Json.array(delegate.actions(), ActionJson::write));
  }

  public static ObjectNode write(NearAction action) {
    ObjectNode json = Json.object().put(TYPE, action.getClass().getSimpleName());
    if (action instanceof NearAction.DeployContract deploy) {
      json.put("code", deploy.code().toBytes());
    } else if (action instanceof NearAction.FunctionCall call) {
      json.put("method_name", call.methodName())
          .put("gas", call.gas().toString())
          .put("deposit", call.deposit().toString());
      json.set("args", Json.numbers(call.args().toBytes()));
    } else if (action instanceof NearAction.Transfer transfer) {
      json.put("deposit", transfer.deposit().toString());
    } else if (action instanceof NearAction.Stake stake) {
      json.put("stake", stake.stake().toString()).put("public_key", stake.publicKey().text());
    } else if (action instanceof NearAction.AddKey add) {
      json.put("public_key", add.publicKey().text())
          .putObject("access_key")
          .put("nonce", add.nonce().toString())
          .set("permission", permission(add.onlyCalls()));
    } else if (action instanceof NearAction.DeleteKey delete) {
      json.put("public_key", delete.publicKey().text());
    } else if (action instanceof NearAction.DeleteAccount delete) {
      json.put("beneficiary_id", delete.beneficiary().value());
    } else if (action instanceof NearAction.SignedDelegate signed) {
      json.put("signature", signed.signature()).set("delegate_action", write(signed.delegate()));
    } else if (action instanceof NearAction.DeployGlobalContract deploy) {
      json.put("code", deploy.code().toBytes())
          .put("deploy_mode", deploy.byAccountId() ? "AccountId" : "CodeHash");
    } else if (action instanceof NearAction.UseGlobalContractByHash use) {
      json.put(TYPE, "UseGlobalContract").put("code_hash", Base58.encode(use.codeHash().toBytes()));
    } else if (action instanceof NearAction.UseGlobalContractOf use) {
      json.put(TYPE, "UseGlobalContract").put("account_id", use.account().value());
    }
    return json;
  }

  private static JsonNode permission(NearAction.@Nullable CallPermission calls) {
    if (calls == null) {
      return JsonNodeFactory.instance.textNode("FullAccess");
    }
    ObjectNode limits =
        Json.object()
            .put("allowance", calls.allowance() == null ? null : calls.allowance().toString())
            .put("receiver_id", calls.receiver().value());
    return Json.object()
        .set("FunctionCall", limits.set("method_names", Json.strings(calls.methodNames())));
  }
}
