package dev.quorate.client.account.internal.solana;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.Balance;
import dev.quorate.client.account.Preview;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.ReportJson;
import dev.quorate.core.Refusal;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON of balances, and of the changes to them that a preview shows. */
public final class BalanceJson {
  private static final int MAX_DECIMALS = 255;

  private BalanceJson() {}

  public static ObjectNode write(List<Balance> balances) {
    return Json.object()
        .set(
            "balances",
            Json.array(
                balances,
                balance ->
                    asset(balance.mint(), balance.decimals())
                        .put("amount", balance.amount().toString())
                        .put("frozen", balance.frozen())));
  }

  public static List<Balance> readBalances(Value json) {
    return json.get("balances")
        .list(
            each ->
                new Balance(
                    mintIn(each),
                    each.get("amount").u64(),
                    decimalsIn(each),
                    each.optional("frozen", Value::bool).orElse(false)));
  }

  public static ObjectNode write(Preview preview) {
    ObjectNode json = Json.object();
    preview.error().ifPresent(error -> json.put("error", error));
    json.set(
        "changes",
        Json.array(
            preview.changes(),
            change ->
                asset(change.mint(), change.decimals())
                    .put("owner", change.owner().toString())
                    .put("delta", change.delta().toString())));
    return json.set("notes", Json.strings(preview.notes()));
  }

  public static Preview readPreview(Value json) {
    return new Preview(
        json.optional("error", ReportJson::readWords),
        json.get("changes")
            .list(
                each ->
                    new Preview.Change(
                        AccountJson.address(each.get("owner")),
                        mintIn(each),
                        each.get("delta").text(BalanceJson::signed),
                        decimalsIn(each))),
        json.get("notes").list(ReportJson::readWords));
  }

  private static ObjectNode asset(@Nullable SolanaAddress mint, int decimals) {
    return Json.object()
        .put("mint", mint == null ? null : mint.toString())
        .put("decimals", decimals);
  }

  private static @Nullable SolanaAddress mintIn(Value json) {
    return json.optional("mint", AccountJson::address).orElse(null);
  }

  private static int decimalsIn(Value json) {
    return (int) json.get("decimals").upTo(MAX_DECIMALS);
  }

  private static BigInteger signed(String text) {
    if (!text.matches("-?[0-9]{1,30}")) {
      throw Refusal.invalid("expected a whole number, which may be negative");
    }
    return new BigInteger(text);
  }
}
