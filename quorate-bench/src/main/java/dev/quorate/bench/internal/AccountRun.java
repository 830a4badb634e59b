package dev.quorate.bench.internal;

import dev.quorate.cli.internal.demo.SampleTeam;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ChainContext;
import dev.quorate.client.account.Prover;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.setup.Services;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Sync execution: one request with a proof of each of the five types, and the vault's signature.
 */
final class AccountRun {
  private static final String NAME = "treasury";

  private AccountRun() {}

  static void measure(Run run) {
    SecureRandom random = new SecureRandom();
    Path config = Server.install(run.path("accounts"), Services.NONE.withAccounts(true));
    Ed25519PublicKey vault;
    try (Installation here = Installation.open(Config.read(config), Clock.systemUTC())) {
      vault = here.keys().generate(null, "vault").publicKey();
    }
    Server.start(run, config);
    AccountClient client = new AccountClient(Server.adminOf(config));
    Map<Signer, Prover> team = SampleTeam.ofEveryType(random);
    Account account =
        client.create(NAME, vault, 2, List.copyOf(team.keySet()), team.size(), Duration.ZERO);
    SolanaAddress payee = new SolanaAddress(Bytes32.random(random));

    Samples times = new Samples();
    int warmUp = run.choose(100, 3000);
    for (int index = 1; index <= warmUp + run.choose(100, 1000); index++) {
      Payload payment =
          new Payload.Solana(List.of(Transfer.ofSol(account.vaultAddress(), payee, U64.of(index))));
      AccountRequest request =
          AccountRequest.of(NAME, 0, new Operation.Sync(U64.of(index), payment))
              .with(new ChainContext(Bytes32.random(random), null));
      for (Prover prover : team.values()) {
        request = request.signedBy(prover, account);
      }
      long start = System.nanoTime();
      AccountClient.Result result = client.send(request);
      if (index > warmUp) {
        times.add((double) (System.nanoTime() - start));
      }
      if (result.execution().isEmpty()) {
        throw new IllegalStateException("a sync request was not executed");
      }
      account = result.account();
    }
    run.report().latencies("account.sync_5_of_5", times);
  }
}
