package dev.quorate.client.account.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.client.near.internal.ActionJson;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountKeys;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.io.internal.UnixTimes;
import dev.quorate.io.internal.Value;
import java.util.List;

/** A payload as people write it (docs/reference/accounts.md). */
public final class PayloadFile {
  private PayloadFile() {}

  /** Signers can be named by what only the account knows, such as an Ethereum address. */
  public static Payload read(Value json, Account account) {
    return read(json, account.vaultAddress(), AccountKeys.signers(account));
  }

  public static Payload read(Value json, SolanaAddress vault) {
    return read(json, vault, List.of());
  }

  private static Payload read(Value json, SolanaAddress vault, List<Signer> signers) {
    return switch (onlyMember(json, "solana", "near", "message", "settings")) {
      case "solana" ->
          new Payload.Solana(json.get("solana").list(step -> readInstruction(step, vault)));
      case "near" -> {
        Value near = json.get("near").allowing("signer_id", "receiver_id", "actions");
        yield new Payload.Near(
            ActionJson.account(near.get("signer_id")),
            ActionJson.account(near.get("receiver_id")),
            near.get("actions").list(ActionJson::read));
      }
      case "message" ->
          new Payload.Statement(Blob.fromBytes(json.get("message").text().getBytes(UTF_8)));
      default -> new Payload.Settings(json.get("settings").list(step -> readAction(step, signers)));
    };
  }

  private static Instruction readInstruction(Value step, SolanaAddress vault) {
    String kind =
        onlyMember(
            step,
            "transfer",
            "token_transfer",
            "create_token_account",
            "compute_unit_limit",
            "compute_unit_price",
            "instruction");
    Value json = step.get(kind);
    return switch (kind) {
      case "transfer" ->
          Transfer.ofSol(
              vault,
              AccountJson.address(json.allowing("to", "lamports").get("to")),
              json.get("lamports").u64());
      case "token_transfer" ->
          Transfer.ofToken(
              vault,
              AccountJson.address(json.allowing("to", "mint", "amount", "decimals").get("to")),
              AccountJson.address(json.get("mint")),
              json.get("amount").u64(),
              json.get("decimals").integer());
      case "create_token_account" ->
          new NewTokenAccount(
                  vault,
                  AccountJson.address(json.allowing("to", "mint").get("to")),
                  AccountJson.address(json.get("mint")))
              .toInstruction();
      case "compute_unit_limit" ->
          new ComputeBudget(ComputeBudget.Setting.UNIT_LIMIT, U64.of(json.upTo(Checks.MAX_U32)))
              .toInstruction();
      case "compute_unit_price" ->
          new ComputeBudget(ComputeBudget.Setting.UNIT_PRICE, json.u64()).toInstruction();
      default ->
          new Instruction(
              AccountJson.address(json.allowing("program", "accounts", "data").get("program")),
              json.get("accounts")
                  .list(
                      each ->
                          new Instruction.Account(
                              AccountJson.address(
                                  each.allowing("address", "signer", "writable").get("address")),
                              each.optional("signer", Value::bool).orElse(false),
                              each.optional("writable", Value::bool).orElse(false))),
              AccountJson.blob(json.get("data")));
    };
  }

  private static SettingsAction readAction(Value step, List<Signer> signers) {
    String kind =
        onlyMember(
            step,
            "add_signer",
            "remove_signer",
            "set_threshold",
            "set_time_lock",
            "migrate_to_v2",
            "create_policy",
            "update_policy",
            "remove_policy",
            "set_priority_fee_cap",
            "set_fee_budget",
            "require_user_verification",
            "remove_everywhere",
            "set_name",
            "remove_name");
    Value json = step.get(kind);
    return json.check(
        () ->
            switch (kind) {
              case "add_signer" ->
                  new SettingsAction.AddSigner(AccountJson.readSigner(json, signers));
              case "remove_signer" -> new SettingsAction.RemoveSigner(key(json, signers));
              case "set_threshold" -> new SettingsAction.SetThreshold(json.integer());
              case "set_time_lock" -> new SettingsAction.SetTimeLock(json.wholeNumber());
              case "migrate_to_v2" -> json.allowing().check(SettingsAction.MigrateToV2::new);
              case "create_policy" -> new SettingsAction.CreatePolicy(terms(json, signers));
              case "update_policy" ->
                  new SettingsAction.UpdatePolicy(
                      json.allowing("id", "terms").get("id").wholeNumber(),
                      terms(json.get("terms"), signers));
              case "set_priority_fee_cap" -> new SettingsAction.SetPriorityFeeCap(json.u64());
              case "set_fee_budget" ->
                  new SettingsAction.SetFeeBudget(
                      json.allowing("id", "lamports", "period_seconds").get("id").wholeNumber(),
                      json.get("lamports").u64(),
                      json.get("period_seconds").wholeNumber());
              case "require_user_verification" ->
                  json.allowing().check(SettingsAction.RequireUserVerification::new);
              case "remove_everywhere" -> new SettingsAction.RemoveEverywhere(key(json, signers));
              case "set_name" -> new SettingsAction.SetName(BookJson.read(json));
              case "remove_name" ->
                  new SettingsAction.RemoveName(
                      json.allowing("kind", "key").get("kind").choice(AddressBook.Kind.class),
                      BookJson.key(json.get("key")));
              default -> new SettingsAction.RemovePolicy(json.wholeNumber());
            });
  }

  private static PolicyTerms terms(Value json, List<Signer> signers) {
    json.optional("starts_at", UnixTimes::plannedSeconds);
    json.optional("expires_at", UnixTimes::plannedSeconds);
    return AccountJson.readTerms(json, signers);
  }

  private static Bytes32 key(Value json, List<Signer> signers) {
    return json.text(text -> SignerText.key(text, signers));
  }

  private static String onlyMember(Value json, String... known) {
    if (json.allowing(known).names().size() != 1) {
      throw json.refuse("expected exactly one of " + String.join(", ", known));
    }
    return json.names().get(0);
  }
}
