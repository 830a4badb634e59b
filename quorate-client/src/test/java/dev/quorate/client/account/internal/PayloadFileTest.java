package dev.quorate.client.account.internal;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearPublicKey;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Value;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PayloadFileTest {
  private static final SolanaAddress VAULT =
      SolanaAddress.fromBase58("8qbHbw2BbbTHBW1sbeqakYXVKRQM8Ne7pLK7m6CVfeR");
  private static final String PAYEE = "4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi";

  @Test
  void theLargestAmountIsShownExactly() {
    assertThat(
            words(
                "{'solana': [{'transfer': {'to': '%s', 'lamports': 18446744073709551615}}]}"
                    .formatted(PAYEE)))
        .startsWith("Pay 18446744073.709551615 SOL to " + PAYEE + ", from " + VAULT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5", "-1", "'1,500'", "18446744073709551616", "null"})
  void anAmountThatIsNotWholeLamportsIsRefusedByItsPlace(String amount) {
    assertUnreadable(
        "{'solana': [{'transfer': {'to': '%s', 'lamports': %s}}]}".formatted(PAYEE, amount),
        "solana[0].transfer.lamports");
  }

  @ParameterizedTest
  @CsvSource({
    "starts_at, 1797728893000, is in milliseconds",
    "expires_at, 1797728893000, is in milliseconds",
    "starts_at, 20271221, would be long ago",
    "expires_at, 86400, would be long ago"
  })
  void aPolicyTakesItsTimesInUnixSeconds(String field, String value, String cause) {
    String policy =
        "{'settings': [{'create_policy': {'threshold': 1, 'signers': [{'type': 'NATIVE',"
            + " 'public_key': '%s'}], 'spending_limit': {'amount': 1, 'period_seconds': 1}, '%s':"
            + " %s}}]}";

    assertUnreadable(policy.formatted(PAYEE, field, value), field + ": " + value + " " + cause);
    assertThat(String.join("", words(policy.formatted(PAYEE, field, 1797728893))))
        .contains("2026-12-20");
  }

  @Test
  void aFileHoldsExactlyOneKindOfPayload() {
    assertUnreadable("{}", "exactly one of");
    assertUnreadable("{'message': 'hi', 'solana': []}", "exactly one of");
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 33, 64})
  void aSignerIsRemovedByItsCanonicalOrWholeKey(int length) {
    assertThat(words(removal("ab".repeat(32) + "cd".repeat(length - 32))))
        .containsExactly("Remove the signer key " + "ab".repeat(32));
  }

  @Test
  void anEthereumAddressThatNoSignerHasIsRefused() {
    assertUnreadable(
        removal("0x" + "ab".repeat(20)),
        "settings[0].remove_signer: no signer has the Ethereum address");
  }

  @Test
  void whatIsNotUnderstoodOrNotVisibleIsSaidToBeSo() {
    assertThat(
            words(
                "{'solana': [{'instruction': {'program': '%s', 'accounts': [], 'data': '01'}}]}"
                    .formatted(PAYEE)))
        .first()
        .asString()
        .startsWith("NOT UNDERSTOOD");
    assertThat(words("{'message': 'a\\nb'}"))
        .singleElement()
        .asString()
        .doesNotContain("\n")
        .contains("000a");
  }

  @Test
  void nearActionsThatGiveAwayFundsSaySo() {
    NearPublicKey key = NearPublicKey.of(Ed25519PublicKey.fromBytes(VAULT.bytes().toBytes()));
    AccountId team = new AccountId("team.near");
    AccountId other = new AccountId("other.near");
    Payload payload =
        new Payload.Near(
            team,
            team,
            List.of(
                new NearAction.AddKey(
                    key, U64.ZERO, new NearAction.CallPermission(null, other, List.of())),
                new NearAction.DeleteAccount(other)));

    assertThat(payload.inWords())
        .endsWith(
            "Let key " + key + " call any method of other.near, paying ANY AMOUNT in fees",
            "DELETE THE ACCOUNT, and send all that it holds to other.near");
  }

  @Test
  void aMethodNameOrArgumentCannotPoseAsTheAmount() {
    AccountId team = new AccountId("team.near");
    String posing = "x\", attaching 0 NEAR\\";
    NearAction call =
        new NearAction.FunctionCall(
            posing, Blob.fromBytes(posing.getBytes(UTF_8)), U64.ZERO, BigInteger.TEN.pow(24));
    String shown = "\"x\\\", attaching 0 NEAR\\\\\"";

    assertThat(new Payload.Near(team, team, List.of(call)).inWords())
        .endsWith("Call " + shown + " with " + shown + ", attaching 1 NEAR and 0 gas");
  }

  private static String removal(String key) {
    return "{'settings': [{'remove_signer': '" + key + "'}]}";
  }

  private static void assertUnreadable(String json, String reason) {
    assertThat(assertRefused(ErrorCode.INVALID_INPUT, () -> words(json)))
        .hasMessageContaining(reason);
  }

  private static List<String> words(String json) {
    return PayloadFile.read(Value.parse(json.replace('\'', '"').getBytes(UTF_8)), VAULT).inWords();
  }
}
