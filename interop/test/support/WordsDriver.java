import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Payments;
import dev.quorate.io.internal.Value;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;

/** Reads {account, payloads} from its input, and writes what Quorate's Java says of each payload. */
final class WordsDriver {
  private WordsDriver() {}

  public static void main(String[] args) throws IOException {
    ObjectMapper json = new ObjectMapper();
    Value input = Value.of(json.readTree(System.in));
    AccountState state = StateJson.read(input.get("account"));
    json.writeValue(System.out, input.get("payloads").list(each -> read(each.text(), state)));
  }

  private static Map<String, Object> read(String hex, AccountState state) {
    Payload payload = Payload.fromBytes(HexFormat.of().parseHex(hex));
    return Map.of(
        "voter", payload.inWordsFor(state),
        "alone", payload.inWords(),
        "payments", Payments.of(payload, state).size(),
        "onlyPays", Payments.onlyPays(payload, state));
  }
}
