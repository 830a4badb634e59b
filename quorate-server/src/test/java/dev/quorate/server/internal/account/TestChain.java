package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.testbed.internal.LocalChain;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * A Solana node for the payment tests: the one that {@code QUORATE_SOLANA_RPC} names, or else a
 * local chain whose slots move only when told.
 */
final class TestChain {
  private static TestChain shared;

  final String url;
  final SolanaRpc rpc;
  private final LocalChain local;

  private TestChain(String url, LocalChain local) {
    this.url = url;
    this.rpc = new SolanaRpc(RpcAddress.of(url));
    this.local = local;
  }

  static synchronized TestChain shared() {
    String other = System.getenv("QUORATE_SOLANA_RPC");
    if (shared == null && other != null) {
      shared = new TestChain(other, null);
    } else if (shared == null) {
      assumeTrue(LocalChain.isInstalled(), LocalChain.NOT_INSTALLED);
      LocalChain local = new LocalChain(Duration.ZERO);
      Runtime.getRuntime().addShutdownHook(new Thread(local::close));
      shared = new TestChain(local.url().toString(), local);
    }
    return shared;
  }

  void advance(int slots) {
    if (local != null) {
      local.advance(slots);
      return;
    }
    long target = rpc.latestBlockhash().slot() + slots;
    while (rpc.latestBlockhash().slot() < target) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
  }

  /** Far enough for what was just sent to be final. */
  void finalizeSent() {
    advance(LocalChain.SLOTS_TO_FINALIZE + 1);
  }

  /** Just far enough for the latest blockhash to have expired on the finalized chain. */
  void expireSent() {
    advance(150 + LocalChain.SLOTS_TO_FINALIZE + 1);
  }

  /** So far that no node need remember what was just sent. */
  void outliveStatusCache() {
    advance(400);
  }

  void fund(SolanaAddress address, long lamports) {
    long before = balanceOf(address);
    rpc.requestAirdrop(address, U64.of(lamports));
    eventually(
        "the airdrop arrives",
        () -> {
          advance(2);
          return balanceOf(address) > before;
        });
  }

  /** Skips the test on another node, which has neither the test tokens nor the controls. */
  LocalChain local() {
    assumeTrue(local != null, "this test needs the local chain");
    return local;
  }

  byte[] dataAt(SolanaAddress address) {
    return rpc.accountData(address, SolanaRpc.Commitment.CONFIRMED, 0).orElseThrow().toBytes();
  }

  /** In the wallet's associated token account. */
  long tokensOf(SolanaAddress wallet, SolanaAddress mint, TokenProgram program) {
    ByteReader in = new ByteReader(dataAt(program.accountOf(wallet, mint)), ErrorCode.INTERNAL);
    in.bytes(2 * Bytes32.LENGTH);
    return in.u64().bits();
  }

  long balanceOf(SolanaAddress address) {
    return rpc.balance(address, SolanaRpc.Commitment.CONFIRMED).bits();
  }
}
