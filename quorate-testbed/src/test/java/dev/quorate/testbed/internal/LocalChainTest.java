package dev.quorate.testbed.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.quorate.core.U64;
import dev.quorate.core.solana.SolanaAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** That the controls reach the chain. What they do there is tested in chain/test. */
class LocalChainTest {
  private static final SolanaAddress PAYEE =
      SolanaAddress.fromBase58("4Nd1mBQtrMJVYVfKf2PJy9NZUZdTAsp7D4xWLs4gDB4T");
  private static final long SOL = 1_000_000_000;

  @Test
  void takesEveryControl() {
    assumeTrue(LocalChain.isInstalled(), LocalChain.NOT_INSTALLED);
    try (LocalChain chain = new LocalChain(Duration.ZERO)) {
      long slot = chain.advance(0);
      assertThat(chain.advance(5)).isEqualTo(slot + 5);
      assertThat(chain.truthOf("1".repeat(64))).isEqualTo(LocalChain.Truth.ABSENT);
      assertThat(chain.testTokens().stream().map(mint -> chain.airdropTokens(PAYEE, mint, 5)))
          .hasSize(3)
          .allMatch(account -> !chain.balanceOf(account).equals(U64.ZERO));

      List.of(
              ChainFault.drop().withProbability(0.5, -1),
              ChainFault.delay(3),
              ChainFault.stall(Duration.ofMillis(1)),
              ChainFault.forget(),
              ChainFault.lag(3),
              ChainFault.unavailable(),
              ChainFault.unhealthy())
          .forEach(chain::add);
      chain.clearFaults();
      chain.add(ChainFault.rateLimited().afterEffect().on("requestAirdrop").times(1));
      assertThatThrownBy(() -> chain.airdrop(PAYEE, SOL)).hasMessageContaining("Too Many");
      chain.airdrop(PAYEE, SOL);

      assertThat(chain.balanceOf(PAYEE)).isEqualTo(U64.of(2 * SOL));
      assertThat(chain.callsTo("requestAirdrop")).isEqualTo(2);
    }
  }
}
