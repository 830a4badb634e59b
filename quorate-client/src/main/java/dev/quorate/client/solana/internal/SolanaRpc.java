package dev.quorate.client.solana.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.near.internal.ActionJson;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.JsonRpc;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.io.internal.Value;
import java.math.BigInteger;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Calls to a Solana RPC node (https://solana.com/docs/rpc). Whatever is not a clear answer is
 * refused as {@code rpc_unavailable}. No text from here holds the node's address. Safe to share
 * between threads.
 */
public final class SolanaRpc {
  /** The most signatures that {@link #statuses} takes. */
  public static final int MAX_STATUSES = 256;

  /** The most addresses that {@link #accounts} takes. */
  static final int MAX_ACCOUNTS = 100;

  // A thousand times what mainnet asks, and far from any overflow.
  private static final long MAX_MINIMUM_BALANCE = 1_000_000_000;
  private static final int PREFLIGHT_FAILED = -32002;
  private static final Ed25519Signature NO_SIGNATURE =
      Ed25519Signature.fromBytes(new byte[Ed25519Signature.LENGTH]);

  private final JsonRpc rpc;

  /** How sure the cluster must be of a block for the node to answer from it. */
  public enum Commitment {
    CONFIRMED,
    FINALIZED
  }

  /** Where the node looks for a signature. Many nodes keep no history, or lose parts of it. */
  public enum Search {
    RECENT,
    HISTORY
  }

  /** An answer, and the slot that the node had reached when it gave it. */
  public record At<T>(long slot, T value) {}

  /** A blockhash, and the last block height that takes it. */
  public record Blockhash(Bytes32 hash, long lastValidHeight) {}

  /** A transaction that is in a block, with its error if it failed there. */
  public record Status(boolean finalized, Optional<TransactionError> error) {}

  /** A simulation, with the compute units that it used and the accounts as it would leave them. */
  public record Trial(
      Optional<TransactionError> error, long units, Map<SolanaAddress, ChainAccount> after) {}

  public SolanaRpc(RpcAddress node) {
    this.rpc = new JsonRpc("Solana", node);
  }

  public At<Blockhash> latestBlockhash() {
    return rpc.call(
        "getLatestBlockhash",
        parameters().add(at(Commitment.CONFIRMED)),
        withSlot(
            value ->
                new Blockhash(
                    value.get("blockhash").text(text -> Bytes32.fromBytes(Base58.decode(text))),
                    value.get("lastValidBlockHeight").wholeNumber())));
  }

  /** One call, so that the height and the slot are of one block. */
  public At<Long> finalizedHeight() {
    return rpc.call(
        "getEpochInfo",
        parameters().add(at(Commitment.FINALIZED)),
        info ->
            new At<>(
                info.get("absoluteSlot").wholeNumber(), info.get("blockHeight").wholeNumber()));
  }

  /** Runs a transaction without signing it, on a node that has reached that slot. */
  public At<Optional<TransactionError>> simulate(SolanaTransaction unsigned, long fromSlot) {
    return rpc.call(
        "simulateTransaction",
        parameters().add(base64(blank(unsigned))).add(inBase64(fromSlot).put("sigVerify", false)),
        withSlot(this::errorIn));
  }

  /**
   * Returns the error for which the node would not pass it on. Sending the same bytes again is
   * harmless. After a refusal it may have been sent all the same.
   */
  public Optional<TransactionError> send(SolanaTransaction signed, long fromSlot) {
    ObjectNode options =
        Json.object()
            .put("encoding", "base64")
            .put("preflightCommitment", "confirmed")
            .put("minContextSlot", fromSlot);
    return rpc.call(
        "sendTransaction",
        parameters().add(base64(signed)).add(options),
        signature -> signature.text(unused -> Optional.empty()),
        error -> {
          if (error.json().path("code").asInt() != PREFLIGHT_FAILED
              || !error.get("data").get("err").isPresent()) {
            throw JsonRpc.refusalFor(error);
          }
          return errorIn(error.get("data")).filter(each -> !each.is("AlreadyProcessed"));
        });
  }

  /** In the order asked. An empty one says only that this node did not find it. */
  public At<List<Optional<Status>>> statuses(List<Ed25519Signature> signatures, Search search) {
    return rpc.call(
        "getSignatureStatuses",
        parameters()
            .add(
                Json.strings(
                    signatures.stream().map(each -> Base58.encode(each.toBytes())).toList()))
            .add(Json.object().put("searchTransactionHistory", search == Search.HISTORY)),
        withSlot(
            value -> {
              List<Optional<Status>> statuses = value.list(this::readStatus);
              Checks.inRange(
                  "the number of statuses", statuses.size(), signatures.size(), signatures.size());
              return statuses;
            }));
  }

  /** An account's data, from a node that has reached that slot. Empty if there is no account. */
  public Optional<Blob> accountData(SolanaAddress address, Commitment commitment, long fromSlot) {
    return rpc.call(
        "getAccountInfo",
        parameters()
            .add(address.toString())
            .add(at(commitment).put("encoding", "base64").put("minContextSlot", fromSlot)),
        result -> {
          requireMember(result, "value");
          return result.optional(
              "value",
              account ->
                  Blob.fromBytes(ActionJson.base64(Value.of(account.get("data").json().path(0)))));
        });
  }

  /** In lamports. */
  public U64 balance(SolanaAddress address, Commitment commitment) {
    return rpc.call(
        "getBalance",
        parameters().add(address.toString()).add(at(commitment)),
        result -> result.get("value").u64());
  }

  /** Only test networks give one. */
  public Ed25519Signature requestAirdrop(SolanaAddress address, U64 lamports) {
    return rpc.call(
        "requestAirdrop",
        parameters().add(address.toString()).add(new BigInteger(lamports.toString())),
        signature -> signature.text(text -> Ed25519Signature.fromBytes(Base58.decode(text))));
  }

  At<Map<SolanaAddress, ChainAccount>> accounts(List<SolanaAddress> addresses, long fromSlot) {
    ObjectNode options = inBase64(fromSlot);
    options.putObject("dataSlice").put("offset", 0).put("length", ChainAccount.MAX_DATA);
    return rpc.call(
        "getMultipleAccounts",
        parameters().add(Json.strings(addresses)).add(options),
        withSlot(value -> readAccounts(value, addresses)));
  }

  At<List<ChainAccount>> tokenAccounts(SolanaAddress owner, SolanaAddress program, long fromSlot) {
    return rpc.call(
        "getTokenAccountsByOwner",
        parameters()
            .add(owner.toString())
            .add(Json.object().put("programId", program.toString()))
            .add(inBase64(fromSlot)),
        withSlot(value -> value.list(each -> ChainAccount.read(each.get("account")))));
  }

  /** Like {@link #simulate}, but the node puts in a blockhash of its own. */
  At<Trial> trial(SolanaTransaction unsigned, List<SolanaAddress> watched, long fromSlot) {
    ObjectNode options = inBase64(fromSlot).put("replaceRecentBlockhash", true);
    if (!watched.isEmpty()) {
      options
          .putObject("accounts")
          .put("encoding", "base64")
          .set("addresses", Json.strings(watched));
    }
    return rpc.call(
        "simulateTransaction",
        parameters().add(base64(blank(unsigned))).add(options),
        withSlot(
            value -> {
              Optional<TransactionError> error = errorIn(value);
              return new Trial(
                  error,
                  value.optional("unitsConsumed", Value::wholeNumber).orElse(0L),
                  error.isPresent() || watched.isEmpty()
                      ? Map.of()
                      : readAccounts(value.get("accounts"), watched));
            }));
  }

  At<U64> epoch(long fromSlot) {
    return rpc.call(
        "getEpochInfo",
        parameters().add(at(Commitment.CONFIRMED).put("minContextSlot", fromSlot)),
        info -> new At<>(info.get("absoluteSlot").wholeNumber(), info.get("epoch").u64()));
  }

  long minimumBalanceOfWallet() {
    return rpc.call(
        "getMinimumBalanceForRentExemption",
        parameters().add(0),
        lamports -> lamports.upTo(MAX_MINIMUM_BALANCE));
  }

  /** For each recent block, the least unit price that wrote to these accounts. */
  List<U64> recentPrices(List<SolanaAddress> written) {
    return rpc.call(
        "getRecentPrioritizationFees",
        parameters().add(Json.strings(written)),
        blocks -> blocks.list(block -> block.get("prioritizationFee").u64()));
  }

  private static Map<SolanaAddress, ChainAccount> readAccounts(
      Value list, List<SolanaAddress> asked) {
    List<ChainAccount> accounts = list.list(ChainAccount::read);
    Checks.inRange("the number of accounts", accounts.size(), asked.size(), asked.size());
    Map<SolanaAddress, ChainAccount> byAddress = new LinkedHashMap<>();
    for (int i = 0; i < asked.size(); i++) {
      byAddress.put(asked.get(i), accounts.get(i));
    }
    return byAddress;
  }

  private Optional<Status> readStatus(Value status) {
    if (!status.isPresent()) {
      return Optional.empty();
    }
    String reached = status.optional("confirmationStatus", Value::text).orElse("");
    return Optional.of(new Status(reached.equals("finalized"), errorIn(status)));
  }

  private Optional<TransactionError> errorIn(Value outcome) {
    requireMember(outcome, "err");
    List<String> logs =
        outcome.optional("logs", lines -> lines.list(Value::text)).orElse(List.of());
    return outcome.optional("err", error -> TransactionError.read(error, logs, rpc::quote));
  }

  /** Null means something there, so a reply that leaves the member out must not pass for null. */
  private static void requireMember(Value owner, String name) {
    if (!owner.json().has(name)) {
      throw owner.get(name).refuse("missing");
    }
  }

  private static <T> Function<Value, At<T>> withSlot(Function<Value, T> reader) {
    return result ->
        new At<>(
            result.get("context").get("slot").wholeNumber(), reader.apply(result.get("value")));
  }

  private static ArrayNode parameters() {
    return Json.object().arrayNode();
  }

  private static ObjectNode at(Commitment commitment) {
    return Json.object().put("commitment", commitment.name().toLowerCase(Locale.ROOT));
  }

  private static ObjectNode inBase64(long fromSlot) {
    return at(Commitment.CONFIRMED).put("encoding", "base64").put("minContextSlot", fromSlot);
  }

  private static SolanaTransaction blank(SolanaTransaction unsigned) {
    return unsigned.with(Collections.nCopies(unsigned.signers().size(), NO_SIGNATURE));
  }

  private static String base64(SolanaTransaction transaction) {
    return Base64.getEncoder().encodeToString(transaction.toBytes());
  }
}
