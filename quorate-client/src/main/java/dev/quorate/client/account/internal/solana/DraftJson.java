package dev.quorate.client.account.internal.solana;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.client.account.internal.ReportJson;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.client.near.internal.ActionJson;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The JSON of a draft, and of the request for one. */
public final class DraftJson {
  private static final String MARK = "decimal_mark";

  private DraftJson() {}

  public static ObjectNode write(DraftSpec spec) {
    ObjectNode json =
        Json.object()
            .put("policy_id", spec.policyId())
            .put(Payees.ALLOW_PROGRAM_ADDRESS, spec.allowsProgramAddress());
    if (spec.source() instanceof DraftSpec.Single one) {
      ObjectNode payment = withMark(json.putObject("payment"), one.mark());
      payment.put("amount", one.amount()).put("asset", one.asset()).put("to", one.to());
      one.memo().ifPresent(memo -> payment.put("memo", memo));
    } else if (spec.source() instanceof DraftSpec.Payout file) {
      ObjectNode payout = withMark(json.putObject("payout"), file.mark());
      payout.put("file", Base64.getEncoder().encodeToString(file.file().toBytes()));
      file.asset().ifPresent(asset -> payout.put("asset", asset));
    } else {
      json.put("import", ((DraftSpec.Import) spec.source()).text());
    }
    return json;
  }

  public static DraftSpec readSpec(Value json) {
    json.allowing("payment", "payout", "import", "policy_id", Payees.ALLOW_PROGRAM_ADDRESS);
    List<DraftSpec.Source> sources =
        Stream.<Optional<DraftSpec.Source>>of(
                json.optional("payment", DraftJson::readPayment),
                json.optional("payout", DraftJson::readPayout),
                json.optional("import", text -> new DraftSpec.Import(text.text())))
            .flatMap(Optional::stream)
            .toList();
    if (sources.size() != 1) {
      throw json.refuse("expected exactly one of payment, payout and import");
    }
    return new DraftSpec(
        sources.get(0),
        RequestJson.policyId(json),
        json.optional(Payees.ALLOW_PROGRAM_ADDRESS, Value::bool).orElse(false));
  }

  public static ObjectNode write(Draft draft) {
    ObjectNode json = Json.object().put("payload", Hex.encode(draft.payload().toBytes()));
    if (!draft.rows().isEmpty()) {
      json.set(
          "rows",
          Json.array(
              draft.rows(), row -> Json.object().put("line", row.line()).put("part", row.part())));
    }
    return json.set("notes", Json.strings(draft.notes()));
  }

  public static Draft read(Value json) {
    return new Draft(
        readPayload(json.get("payload")),
        json.optional("rows", rows -> rows.list(DraftJson::readRow)).orElse(List.of()),
        json.get("notes").list(ReportJson::readWords));
  }

  public static Payload readPayload(Value hex) {
    return hex.check(() -> Payload.fromBytes(AccountJson.blob(hex).toBytes()));
  }

  public static DecimalMark markOf(String mark) {
    return switch (mark) {
      case "." -> DecimalMark.POINT;
      case "," -> DecimalMark.COMMA;
      default -> throw Refusal.invalid("a decimal mark is \".\" or \",\"");
    };
  }

  private static Draft.Row readRow(Value json) {
    return new Draft.Row(json.get("line").integer(), json.get("part").integer());
  }

  private static DraftSpec.Source readPayment(Value json) {
    json.allowing("amount", "asset", "to", "memo", MARK);
    return new DraftSpec.Single(
        json.get("amount").text(),
        json.get("asset").text(),
        json.get("to").text(),
        json.optional("memo", Value::text),
        markIn(json));
  }

  private static DraftSpec.Source readPayout(Value json) {
    json.allowing("file", "asset", MARK);
    return new DraftSpec.Payout(
        Blob.fromBytes(ActionJson.base64(json.get("file"))),
        json.optional("asset", Value::text),
        markIn(json));
  }

  private static DecimalMark markIn(Value json) {
    return json.optional(MARK, mark -> mark.text(DraftJson::markOf)).orElse(DecimalMark.AUTO);
  }

  private static ObjectNode withMark(ObjectNode json, DecimalMark mark) {
    return mark == DecimalMark.AUTO ? json : json.put(MARK, mark == DecimalMark.POINT ? "." : ",");
  }
}
