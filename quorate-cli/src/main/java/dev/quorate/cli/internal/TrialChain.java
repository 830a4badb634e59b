package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.JsonRpc;
import dev.quorate.io.internal.LocalChainProcess;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.io.internal.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The local chain as the commands and demos use it: they start it, and take funds from it. */
public final class TrialChain {
  /** The system property in which the launcher gives the chain's folder. */
  private static final String FOLDER = "quorate.internal.chain";

  private static final int SOL_DECIMALS = 9;

  private final SolanaRpc node;
  private final JsonRpc rpc;

  public TrialChain(RpcAddress address) {
    this.node = new SolanaRpc(address);
    this.rpc = new JsonRpc("Solana", address);
  }

  public static LocalChainProcess start(int port, Duration slotTime) {
    String folder = System.getProperty(FOLDER);
    if (folder == null) {
      throw new Refusal(
          ErrorCode.NOT_FOUND, "only the quorate launcher knows where the local chain is; use it");
    }
    return LocalChainProcess.start(Path.of(folder), port, slotTime);
  }

  /** Refuses unless the node answers. */
  public void requireRunning() {
    node.finalizedHeight();
  }

  /** With a null mint, SOL. */
  public void give(SolanaAddress wallet, BigDecimal amount, @Nullable SolanaAddress mint) {
    int decimals = mint == null ? SOL_DECIMALS : decimalsOf(mint);
    if (amount.scale() > decimals) {
      throw Refusal.invalid("that asset has only " + decimals + " decimals");
    }
    U64 baseUnits = U64.parse(amount.movePointRight(decimals).toBigIntegerExact().toString());
    if (mint == null) {
      node.requestAirdrop(wallet, baseUnits);
      return;
    }
    ArrayNode parameters =
        Json.strings(List.of(wallet, mint)).add(new BigInteger(baseUnits.toString()));
    call("local_airdropTokens", parameters, "only the local chain gives tokens, and only its own");
  }

  private int decimalsOf(SolanaAddress mint) {
    return call("getTokenSupply", Json.strings(List.of(mint)), mint + " is no token on this chain")
        .get("value")
        .get("decimals")
        .integer();
  }

  /** The node's error is an answer here, and no outage: asking again would not help. */
  private Value call(String method, ArrayNode parameters, String ifRefused) {
    Supplier<Value> answer =
        rpc.call(
            method,
            parameters,
            result -> () -> result,
            error ->
                () -> {
                  throw Refusal.invalid(
                      ifRefused + " (" + rpc.quote(error.json().path("message").asText()) + ")");
                });
    return answer.get();
  }
}
