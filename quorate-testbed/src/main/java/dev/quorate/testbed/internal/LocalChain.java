package dev.quorate.testbed.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.U64;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.LocalChainProcess;
import dev.quorate.io.internal.Value;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/**
 * The checkout's local chain on a free port, with the controls of docs/reference/local-chain.md.
 */
public final class LocalChain implements AutoCloseable {
  public static final String NOT_INSTALLED = "Node.js is not installed (Debian: npm)";

  /** Advancing this far finalizes whatever was just sent. */
  public static final int SLOTS_TO_FINALIZE = 33;

  private final LocalChainProcess process;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** What became of a transaction, at the newest slot. */
  public enum Truth {
    /** Never sent, dropped, or left out of its block. */
    ABSENT,
    /** Accepted for a later block. */
    WAITING,
    LANDED,
    /** It landed with an error, and paid its fee. */
    FAILED
  }

  /** With a slot time of zero, slots move only by {@link #advance}. */
  public LocalChain(Duration slotTime) {
    Path folder = Path.of(System.getProperty("quorate.root"), "chain");
    process = LocalChainProcess.start(folder, 0, slotTime);
  }

  public static boolean isInstalled() {
    return LocalChainProcess.hasNode();
  }

  public URI url() {
    return process.url();
  }

  /** The mints of the test tokens: Token's, Token-2022's, and one with a transfer fee. */
  public List<SolanaAddress> testTokens() {
    return process
        .description()
        .get("tokens")
        .list(token -> token.get("mint").text(SolanaAddress::fromBase58));
  }

  /** Returns the newest slot. A transaction that was sent lands in the first new one. */
  public long advance(int slots) {
    return call("local_advance", params -> params.add(slots)).wholeNumber();
  }

  /** It is finalized at once, unless the account has a change that is not. Faults apply. */
  public void airdrop(SolanaAddress to, long lamports) {
    call("requestAirdrop", params -> params.add(to.toString()).add(lamports));
  }

  /** Returns the owner's associated token account, which is made if need be. */
  public SolanaAddress airdropTokens(SolanaAddress owner, SolanaAddress mint, long baseUnits) {
    return call(
            "local_airdropTokens",
            params -> params.add(owner.toString()).add(mint.toString()).add(baseUnits))
        .get("tokenAccount")
        .text(SolanaAddress::fromBase58);
  }

  /** Puts it there with no transaction, holding just the SOL that its size needs. */
  public void setAccount(SolanaAddress address, SolanaAddress owner, byte[] data) {
    ObjectNode account =
        Json.object()
            .put("owner", owner.toString())
            .put("data", Base64.getEncoder().encodeToString(data));
    call("local_setAccount", params -> params.add(address.toString()).add(account));
  }

  public void add(ChainFault fault) {
    call("local_addFault", params -> params.add(fault.json()));
  }

  public void clearFaults() {
    call("local_clearFaults", params -> {});
  }

  /** Since the start, counting those that a fault struck. */
  public long callsTo(String method) {
    return call("local_calls", params -> {}).optional(method, Value::wholeNumber).orElse(0L);
  }

  /** Whatever the faults. The signature is in Base58. */
  public Truth truthOf(String signature) {
    return call("local_status", params -> params.add(signature)).get("state").choice(Truth.class);
  }

  /** At the newest slot, whatever the faults. */
  public U64 balanceOf(SolanaAddress address) {
    return call("local_balance", params -> params.add(address.toString())).u64();
  }

  @Override
  public void close() {
    process.close();
  }

  private Value call(String method, Consumer<ArrayNode> params) {
    ObjectNode body = Json.object().put("jsonrpc", "2.0").put("id", 1).put("method", method);
    params.accept(body.putArray("params"));
    HttpRequest request =
        HttpRequest.newBuilder(url())
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(Json.compact(body)))
            .build();
    HttpResponse<String> reply =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofString(UTF_8)).join();
    if (reply.statusCode() != 200 || Json.parse(reply.body()).has("error")) {
      throw new IllegalStateException(method + " failed: " + reply.body());
    }
    return Value.of(Json.parse(reply.body())).get("result");
  }
}
