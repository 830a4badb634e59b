package dev.quorate.client.solana.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.io.internal.Backoff;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The confirmed chain, as one request reads it. Each account is asked for once, and no answer is
 * older than the one before it. For one thread.
 */
public final class ChainView {
  // A provider's next node may not lag.
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final int ACCOUNT_OVERHEAD_BYTES = 128;

  private final SolanaRpc node;
  private final Map<SolanaAddress, ChainAccount> accounts = new HashMap<>();
  private long slot;
  private @Nullable Long minimumOfWallet;
  private @Nullable U64 epoch;

  public ChainView(SolanaRpc node) {
    this.node = node;
  }

  /** A view that reads every account anew, no earlier than this one has got. */
  public ChainView later() {
    ChainView later = new ChainView(node);
    later.slot = slot;
    return later;
  }

  /** Reads them in as few calls as it can. */
  public void load(Stream<SolanaAddress> addresses) {
    List<SolanaAddress> unread =
        addresses.distinct().filter(each -> !accounts.containsKey(each)).toList();
    for (int from = 0; from < unread.size(); from += SolanaRpc.MAX_ACCOUNTS) {
      List<SolanaAddress> some =
          unread.subList(from, Math.min(from + SolanaRpc.MAX_ACCOUNTS, unread.size()));
      accounts.putAll(inOrder(() -> node.accounts(some, slot)));
    }
  }

  public ChainAccount account(SolanaAddress address) {
    load(Stream.of(address));
    return requireNonNull(accounts.get(address));
  }

  public List<ChainAccount> tokenAccountsOf(SolanaAddress owner, TokenProgram program) {
    return inOrder(() -> node.tokenAccounts(owner, program.address(), slot));
  }

  public SolanaRpc.Trial simulate(SolanaTransaction unsigned, List<SolanaAddress> watched) {
    return inOrder(() -> node.trial(unsigned, watched, slot));
  }

  /** The lamports that an account with this much data must hold, unless it holds none. */
  public long minimumBalance(int bytes) {
    if (minimumOfWallet == null) {
      minimumOfWallet = patiently(node::minimumBalanceOfWallet);
    }
    return minimumOfWallet * (ACCOUNT_OVERHEAD_BYTES + bytes) / ACCOUNT_OVERHEAD_BYTES;
  }

  public U64 epoch() {
    if (epoch == null) {
      epoch = inOrder(() -> node.epoch(slot));
    }
    return epoch;
  }

  public List<U64> recentPrices(List<SolanaAddress> written) {
    return patiently(() -> node.recentPrices(written));
  }

  private <T> T inOrder(Supplier<SolanaRpc.At<T>> call) {
    return patiently(
        () -> {
          SolanaRpc.At<T> answer = call.get();
          if (answer.slot() < slot) {
            throw new Refusal(
                ErrorCode.RPC_UNAVAILABLE,
                "Solana's RPC node is behind its own last answer; try again");
          }
          slot = answer.slot();
          return answer.value();
        });
  }

  private static <T> T patiently(Supplier<T> call) {
    return Backoff.retry(
        PATIENCE, refusal -> refusal.code() == ErrorCode.RPC_UNAVAILABLE, refusal -> {}, call);
  }
}
