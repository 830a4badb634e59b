package dev.quorate.cli.internal.demo;

import dev.quorate.cli.internal.TrialChain;
import dev.quorate.cli.internal.account.Roster;
import dev.quorate.client.Endpoint;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Prover;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.io.internal.Transport;
import java.math.BigDecimal;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The served demo's treasury. A change of signers makes earlier proposals stale, so the payment
 * that waits for the visitor is proposed only once they have joined and have a seat.
 */
final class ShowcaseTreasury {
  static final String NAME = "treasury";
  static final String VISITOR = "visitor";

  private static final SolanaAddress MINT =
      SolanaAddress.fromBase58("TestToken1111111111111111111111111111111111");
  private static final int DECIMALS = 6;
  private static final long TOKEN = 1_000_000;
  private static final Duration LOOK_FOR_VISITOR = Duration.ofMillis(200);

  private final SecureRandom random = new SecureRandom();
  private final Ed25519PrivateKey finance = Ed25519PrivateKey.generate(random);
  private final Ed25519PrivateKey ops = Ed25519PrivateKey.generate(random);
  private final SolanaAddress hosting = newWallet();
  private final SolanaAddress studio = newWallet();
  private final AccountClient client;
  private final Transport server;
  private final SolanaAddress vault;

  ShowcaseTreasury(Endpoint admin, Ed25519PublicKey vaultKey) {
    this.client = new AccountClient(admin);
    this.server = Transports.to(admin);
    AddressBook book =
        AddressBook.of(
            List.of(
                new AddressBook.Entry(AddressBook.Kind.SIGNER, signer(finance).key(), "finance"),
                new AddressBook.Entry(AddressBook.Kind.SIGNER, signer(ops).key(), "ops"),
                new AddressBook.Entry(AddressBook.Kind.PAYEE, hosting.bytes(), "Hosting"),
                new AddressBook.Entry(AddressBook.Kind.PAYEE, studio.bytes(), "Design studio"),
                new AddressBook.Entry(AddressBook.Kind.TOKEN, MINT.bytes(), "TEST")));
    List<Signer> signers = List.of(signer(finance), signer(ops));
    this.vault = client.create(NAME, vaultKey, 2, signers, 2, Duration.ZERO, book).vaultAddress();
  }

  void fundAndPayBills(TrialChain chain) {
    chain.give(vault, BigDecimal.valueOf(120), null);
    chain.give(vault, BigDecimal.valueOf(25_000), MINT);
    runAtOnce(new Payload.Solana(List.of(Transfer.ofSol(vault, hosting, U64.of(1_500_000_000)))));
    runAtOnce(tokensTo(studio, 800, "Invoice 1041"));
  }

  /** Returns once the visitor is a signer, and a payment waits for them. */
  void welcomeVisitor() throws InterruptedException {
    Optional<Signer> visitor = visitorsKey();
    while (visitor.isEmpty()) {
      Thread.sleep(LOOK_FOR_VISITOR.toMillis());
      visitor = visitorsKey();
    }
    AddressBook.Entry name =
        new AddressBook.Entry(AddressBook.Kind.SIGNER, visitor.get().key(), VISITOR);
    runAtOnce(
        new Payload.Settings(
            List.of(
                new SettingsAction.AddSigner(visitor.get()), new SettingsAction.SetName(name))));
    send(new Operation.Propose(nextIndex(), tokensTo(studio, 1250, "Invoice 1057"), true), finance);
  }

  private Optional<Signer> visitorsKey() {
    try {
      return Roster.of(server).keyOf(VISITOR);
    } catch (Refusal refusal) {
      // One late answer, as after a laptop's sleep, must not end the demo.
      if (!refusal.code().isTransient()) {
        throw refusal;
      }
      return Optional.empty();
    }
  }

  /** Built here, since a server with no chain can make no draft. */
  private Payload tokensTo(SolanaAddress wallet, long tokens, String memo) {
    return new Payload.Solana(
        List.of(
            new NewTokenAccount(vault, wallet, MINT).toInstruction(),
            new Memo(memo).toInstruction(),
            Transfer.ofToken(vault, wallet, MINT, U64.of(tokens * TOKEN), DECIMALS)));
  }

  private void runAtOnce(Payload payload) {
    send(new Operation.Sync(nextIndex(), payload), finance, ops);
  }

  private U64 nextIndex() {
    return client.account(NAME).settings().nextIndex();
  }

  private void send(Operation operation, Ed25519PrivateKey... keys) {
    client.signAndSend(
        AccountRequest.of(NAME, 0, operation), Stream.of(keys).map(Prover::ed25519).toList());
  }

  private SolanaAddress newWallet() {
    try (Ed25519PrivateKey key = Ed25519PrivateKey.generate(random)) {
      return new SolanaAddress(signer(key).key());
    }
  }

  private static Signer signer(Ed25519PrivateKey key) {
    return Signer.of(Signer.Type.NATIVE, key.publicKey(), Permission.ALL);
  }
}
