package dev.quorate.client.near.internal;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearPublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActionJsonTest {
  private static final NearPublicKey KEY = new NearPublicKey("ed25519:" + "1".repeat(32));

  private static NearAction addKey(String permission) {
    String json =
        "{'action_type':'AddKey','public_key':'%s','access_key':{'permission':%s}}"
            .formatted(KEY, permission);
    return ActionJson.read(Value.of(Json.parse(json.replace('\'', '"'))));
  }

  private static String argumentsSentFor(String args) {
    String json =
        "{'action_type':'FunctionCall','method_name':'m','gas':1,'deposit':0,'args':" + args + "}";
    NearAction call = ActionJson.read(Value.of(Json.parse(json.replace('\'', '"'))));
    return new String(((NearAction.FunctionCall) call).args().toBytes(), UTF_8).replace('"', '\'');
  }

  @Test
  void anObjectIsSentAsCompactJsonInItsOwnOrderWithExactNumbers() {
    assertThat(
            argumentsSentFor("{'to': 'é', 'amount': 1000000000000000000000001, 'b': [0.5, null]}"))
        .isEqualTo("{'to':'é','amount':1000000000000000000000001,'b':[0.5,null]}");
    assertThat(argumentsSentFor("[123, 125]")).isEqualTo("{}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "null", "{'a': [1e999]}", "{'a': '\\ud800'}"})
  void otherArgumentsAreRefused(String args) {
    assertRefused(ErrorCode.INVALID_INPUT, () -> argumentsSentFor(args));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'FullAccess'", "{'FullAccess':{}}"})
  void fullAccessHasTwoSpellings(String permission) {
    assertThat(addKey(permission)).isEqualTo(NearAction.AddKey.withFullAccess(KEY));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "{}",
        "{'FullAccess':false}",
        "{'FullAccess':null}",
        "{'FullAccess':{'receiver_id':'shop.near'}}",
        "{'FullAccess':{},'FunctionCall':{'receiver_id':'shop.near','method_names':[]}}"
      })
  void nothingElseGrantsFullAccess(String permission) {
    assertRefused(ErrorCode.INVALID_INPUT, () -> addKey(permission));
  }
}
