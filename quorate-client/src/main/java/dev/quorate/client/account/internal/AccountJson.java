package dev.quorate.client.account.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Accounts and their transactions. */
public final class AccountJson {
  private AccountJson() {}

  public static Blob blob(Value json) {
    return json.text(Blob::fromHex);
  }

  public static SolanaAddress address(Value json) {
    return json.text(SolanaAddress::fromBase58);
  }

  public static Payload payload(Value json) {
    return json.text(hex -> Payload.fromBytes(Hex.decode(hex)));
  }

  public static ObjectNode write(Signer signer) {
    ObjectNode json =
        Json.object()
            .put("type", signer.type().name())
            .put("public_key", signer.publicKey().toHex());
    json.set("permissions", Json.strings(new TreeSet<>(signer.permissions())));
    return signer.rpId().isEmpty() ? json : json.put("rp_id", signer.rpId());
  }

  /**
   * An object, or text that {@link SignerText} reads. Without permissions, it has all three. A
   * derived field such as an address is never taken.
   */
  public static Signer readSigner(Value json) {
    return readSigner(json, List.of());
  }

  /** Text may also name one of the known signers. */
  public static Signer readSigner(Value json, List<Signer> known) {
    if (json.json().isTextual()) {
      return json.text(text -> SignerText.signer(text, Permission.ALL, known));
    }
    json.allowing("type", "public_key", "permissions", "rp_id");
    Set<Permission> permissions =
        json.optional(
                "permissions", list -> Set.copyOf(list.list(each -> each.choice(Permission.class))))
            .orElse(Permission.ALL);
    Signer.Type type = json.get("type").choice(Signer.Type.class);
    return json.check(
        () ->
            new Signer(
                type,
                json.get("public_key").text(key -> SignerText.publicKey(type, key)),
                permissions,
                json.optional("rp_id", Value::text).orElse("")));
  }

  public static List<Signer> readSigners(Value list) {
    return readSigners(list, List.of());
  }

  private static List<Signer> readSigners(Value list, List<Signer> known) {
    Checks.inRange("the number of signers", list.json().size(), 1, Consensus.MAX_SIGNERS);
    return list.list(each -> readSigner(each, known));
  }

  /** Only a part of what is stored and sent: see {@link StateJson}. */
  public static ObjectNode writePart(Account account) {
    ObjectNode json =
        Json.object()
            .put("name", account.name())
            .put("vault", account.vault().toHex())
            .put("vault_address", account.vaultAddress().toString())
            .put("version", account.version())
            .put("last_policy_id", account.lastPolicyId());
    json.set("settings", write(account.settings()));
    return json.set("policies", Json.array(account.policies(), AccountJson::write));
  }

  public static Account read(Value json) {
    return new Account(
        json.get("name").text(),
        json.get("vault").publicKey(),
        json.get("version").integer(),
        readConsensus(json.get("settings")),
        json.get("policies")
            .list(
                each ->
                    new Account.Policy(
                        each.get("id").wholeNumber(),
                        readTerms(each.get("terms")),
                        readConsensus(each.get("consensus")),
                        each.get("spent").u64(),
                        each.get("period_start").wholeNumber())),
        json.get("last_policy_id").wholeNumber());
  }

  private static ObjectNode write(Account.Policy policy) {
    ObjectNode json =
        Json.object()
            .put("id", policy.id())
            .put("spent", policy.spent().toString())
            .put("period_start", policy.periodStart());
    json.set("terms", write(policy.terms()));
    return json.set("consensus", write(policy.consensus()));
  }

  private static ObjectNode write(PolicyTerms terms) {
    ObjectNode json =
        Json.object()
            .put("threshold", terms.threshold())
            .put("time_lock_seconds", terms.timeLockSeconds())
            .put("starts_at", terms.startsAt())
            .put("expires_at", terms.expiresAt());
    if (terms.rule() instanceof PolicyTerms.SpendingLimit limit) {
      json.putObject("spending_limit")
          .put("mint", limit.mint() == null ? null : limit.mint().toString())
          .put("amount", limit.amount().toString())
          .put("period_seconds", limit.periodSeconds())
          .set("destinations", Json.strings(limit.destinations()));
    } else {
      json.set(
          "allowed_programs",
          Json.strings(((PolicyTerms.AllowedPrograms) terms.rule()).programs()));
    }
    return json.set("signers", Json.array(terms.signers(), AccountJson::write));
  }

  public static PolicyTerms readTerms(Value json) {
    return readTerms(json, List.of());
  }

  public static PolicyTerms readTerms(Value json, List<Signer> known) {
    Value limit =
        json.get("spending_limit").allowing("mint", "amount", "period_seconds", "destinations");
    json.allowing(
        limit.isPresent() ? "spending_limit" : "allowed_programs",
        "signers",
        "threshold",
        "time_lock_seconds",
        "starts_at",
        "expires_at");
    PolicyTerms.Rule rule =
        limit.isPresent()
            ? new PolicyTerms.SpendingLimit(
                limit.optional("mint", AccountJson::address).orElse(null),
                limit.get("amount").u64(),
                limit.get("period_seconds").wholeNumber(),
                limit
                    .optional("destinations", list -> list.list(AccountJson::address))
                    .orElse(List.of()))
            : new PolicyTerms.AllowedPrograms(
                json.get("allowed_programs").list(AccountJson::address));
    Function<String, Long> orZero = name -> json.optional(name, Value::wholeNumber).orElse(0L);
    return new PolicyTerms(
        rule,
        readSigners(json.get("signers"), known),
        json.get("threshold").integer(),
        orZero.apply("time_lock_seconds"),
        orZero.apply("starts_at"),
        orZero.apply("expires_at"));
  }

  public static ObjectNode write(Consensus consensus) {
    ObjectNode json =
        Json.object()
            .put("key", consensus.key().toHex())
            .put("threshold", consensus.threshold())
            .put("time_lock_seconds", consensus.timeLockSeconds())
            .put("transaction_index", consensus.transactionIndex().toString())
            .put("stale_index", consensus.staleIndex().toString());
    json.set("members", Json.array(consensus.members(), AccountJson::write));
    return json.set("former_members", Json.array(consensus.formerMembers(), AccountJson::write));
  }

  public static Consensus readConsensus(Value json) {
    return new Consensus(
        json.get("key").bytes32(),
        json.get("members").list(AccountJson::readMember),
        json.get("former_members").list(AccountJson::readMember),
        json.get("threshold").integer(),
        json.get("time_lock_seconds").wholeNumber(),
        json.get("transaction_index").u64(),
        json.get("stale_index").u64());
  }

  private static ObjectNode write(Member member) {
    ObjectNode json =
        Json.object()
            .put("key", member.key().toHex())
            .put("nonce", member.nonce().toString())
            .put("counter", member.counter());
    if (member.session() != null) {
      json.putObject("session")
          .put("key", member.session().key().toHex())
          .put("expires_at", member.session().expiresAt());
    }
    return json.set("signer", write(member.signer()));
  }

  private static Member readMember(Value json) {
    return new Member(
        readSigner(json.get("signer")),
        json.get("nonce").u64(),
        json.get("counter").wholeNumber(),
        json.optional(
                "session",
                each ->
                    new Member.Session(
                        each.get("key").publicKey(), each.get("expires_at").wholeNumber()))
            .orElse(null));
  }

  public static ObjectNode write(AccountTransaction tx) {
    ObjectNode json =
        Json.object()
            .put("index", tx.index().toString())
            .put("status", tx.status().name())
            .put("payload", Hex.encode(tx.payload().toBytes()))
            .put("approved_at", tx.approvedAt());
    json.set("approvals", Json.strings(new TreeSet<>(tx.approvals())));
    json.set("rejections", Json.strings(new TreeSet<>(tx.rejections())));
    return json.set("cancellations", Json.strings(new TreeSet<>(tx.cancellations())));
  }

  public static AccountTransaction readTransaction(Value json) {
    Function<String, Set<Bytes32>> keys = name -> Set.copyOf(json.get(name).list(Value::bytes32));
    return new AccountTransaction(
        json.get("index").u64(),
        payload(json.get("payload")),
        json.get("status").choice(AccountTransaction.Status.class),
        keys.apply("approvals"),
        keys.apply("rejections"),
        keys.apply("cancellations"),
        json.get("approved_at").wholeNumber());
  }
}
