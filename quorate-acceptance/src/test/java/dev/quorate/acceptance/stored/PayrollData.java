package dev.quorate.acceptance.stored;

import static dev.quorate.acceptance.stored.Deployment.MAIN;
import static dev.quorate.core.account.AddressBook.Kind.PAYEE;
import static dev.quorate.core.account.AddressBook.Kind.SIGNER;
import static dev.quorate.core.account.AddressBook.Kind.TOKEN;
import static dev.quorate.core.account.Signer.Type.NATIVE;
import static dev.quorate.core.account.Signer.Type.SECP256K1;
import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ChainContext;
import dev.quorate.client.account.Execution;
import dev.quorate.client.account.Prover;
import dev.quorate.client.account.internal.TransactionFacts;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Proof.SolanaMessage.Form;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.testing.Fixtures;
import dev.quorate.server.internal.testing.FleetUser;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * An account with an address book, batches and a lookup table. It is run by one-step operations,
 * and one signer is a Solana wallet, which uses every form of its proof.
 */
record PayrollData(Deployment site) implements StoredUse {
  private static final String NAME = "payroll";
  private static final String ACCOUNT = MAIN + " /v1/accounts/" + NAME;
  private static final ChainContext BLOCK = new ChainContext(Fixtures.hash("block"), null);
  private static final Prover OPS = PublicSecrets.prover(SECP256K1);
  private static final AddressBook.Entry FINANCE_NAME =
      new AddressBook.Entry(SIGNER, PublicSecrets.signer(NATIVE).key(), "finance");
  private static final AddressBook.Entry SUPPLIER = named(PAYEE, "Café \"Supplier\"");
  private static final AddressBook.Entry FORMER_SUPPLIER = named(PAYEE, "Former supplier");
  private static final AddressBook.Entry SYMBOL = named(TOKEN, "ACME");

  // Each batch keeps the two indexes after its own.
  private static final U64 PAID_BATCH = U64.of(2);
  private static final U64 OPEN_BATCH = U64.of(5);
  private static final U64 WITH_TABLE = U64.of(8);
  private static final U64 NEXT = U64.of(9);

  @Override
  public List<String> write() {
    client()
        .create(
            NAME,
            site.newKey("file", "payroll vault"),
            2,
            List.of(PublicSecrets.signer(NATIVE), PublicSecrets.signer(SECP256K1)),
            2,
            Duration.ZERO,
            AddressBook.of(List.of(FINANCE_NAME, FORMER_SUPPLIER, SYMBOL)));
    Payload rename =
        new Payload.Settings(
            List.of(
                new SettingsAction.SetName(SUPPLIER),
                new SettingsAction.RemoveName(PAYEE, FORMER_SUPPLIER.key())));
    send(new Operation.Sync(U64.of(1), rename), finance(Form.BARE), OPS);

    send(new Operation.Propose(PAID_BATCH, batch(PAID_BATCH), true), OPS);
    client().send(keepLastApproval(PAID_BATCH, Form.COMPACT));
    send(new Operation.Propose(OPEN_BATCH, batch(OPEN_BATCH), true), OPS);

    // With no node to check the table, this stays approved, and the reason is stored.
    send(new Operation.Propose(WITH_TABLE, paymentWithTable(), false), finance(Form.V0));
    send(new Operation.ApproveAndExecute(WITH_TABLE, paymentWithTable()), finance(Form.V1));
    send(new Operation.ApproveAndExecute(WITH_TABLE, paymentWithTable()), OPS);

    keepLastApproval(OPEN_BATCH, Form.V1);
    return Stream.of(
            "",
            "/transactions",
            "/transactions/2",
            "/transactions/3",
            "/transactions/5",
            "/transactions/8")
        .map(route -> ACCOUNT + route)
        .toList();
  }

  @Override
  public void carryOn() {
    if (!site.hasRecorded(ACCOUNT)) {
      return;
    }
    assertRefused(ErrorCode.STALE_NONCE, () -> client().send(lastApproval(PAID_BATCH)));
    assertPaid(PAID_BATCH);

    assertThat(transaction(OPEN_BATCH).status()).isEqualTo(Status.ACTIVE);
    client().send(lastApproval(OPEN_BATCH));
    assertPaid(OPEN_BATCH);

    cancelThePaymentWithTable();
    useTheBook();
  }

  /** Each part is signed as approved, knows its batch, and does not run again. */
  private void assertPaid(U64 index) {
    Payload.Batch batch = batch(index);
    assertThat(transaction(index).payload()).isEqualTo(batch);
    assertRefused(ErrorCode.INVALID_STATE, () -> send(new Operation.Execute(index, batch), OPS));
    for (int i = 0; i < batch.parts().size(); i++) {
      Payload.Solana part = batch.parts().get(i);
      U64 partIndex = U64.of(index.bits() + 1 + i);
      Execution execution = client().execution(NAME, 0, partIndex);
      SolanaTransaction signed = SolanaTransaction.fromBytes(execution.bytes().toBytes());
      assertThat(signed.signedBytes())
          .isEqualTo(
              SolanaTransaction.compile(vault(), part.instructions(), Fixtures.hash("block"))
                  .signedBytes());
      FleetUser.assertJdkAccepts(
          vault().bytes().toBytes(), signed.signedBytes(), execution.signature().toBytes());

      TransactionFacts facts = facts(partIndex);
      assertThat(facts.partOf()).contains(index);
      assertThat(facts.proposer()).contains(OPS.key());
      assertThat(facts.createdAt()).contains(site.clock.instant());
      assertRefused(
          ErrorCode.INVALID_STATE, () -> send(new Operation.Execute(partIndex, part), OPS));
    }
  }

  private void cancelThePaymentWithTable() {
    Payload payment = paymentWithTable();
    assertThat(transaction(WITH_TABLE).payload()).isEqualTo(payment);
    assertThat(transaction(WITH_TABLE).status()).isEqualTo(Status.APPROVED);
    assertThat(facts(WITH_TABLE).notExecuted()).isPresent();

    for (Prover voter : List.of(finance(Form.BARE), OPS)) {
      send(new Operation.Vote(WITH_TABLE, payment, Operation.Choice.CANCEL), voter);
    }
    assertThat(transaction(WITH_TABLE).status()).isEqualTo(Status.CANCELLED);
  }

  private void useTheBook() {
    assertRefused(
        ErrorCode.ALREADY_EXISTS,
        () -> setName(new AddressBook.Entry(PAYEE, FORMER_SUPPLIER.key(), SUPPLIER.name())));
    setName(FORMER_SUPPLIER);
    assertThat(client().state(NAME).book().entries())
        .containsExactlyInAnyOrder(FINANCE_NAME, SUPPLIER, FORMER_SUPPLIER, SYMBOL);
  }

  private void setName(AddressBook.Entry entry) {
    Payload change = new Payload.Settings(List.of(new SettingsAction.SetName(entry)));
    send(new Operation.Sync(NEXT, change), finance(Form.BARE), OPS);
  }

  private AccountRequest keepLastApproval(U64 batch, Form form) {
    AccountRequest request =
        unsigned(new Operation.ApproveAndExecute(batch, batch(batch)))
            .signedBy(finance(form), client().account(NAME));
    DurableFiles.create(site.file("client", "batch-" + batch + ".json"), request.toJson());
    return request;
  }

  private AccountRequest lastApproval(U64 batch) {
    return AccountRequest.fromJson(
        Deployment.read(site.file("client", "batch-" + batch + ".json")));
  }

  /** The amounts follow the index, since the vault signs no message twice. */
  private Payload.Batch batch(U64 index) {
    return new Payload.Batch(List.of(payment(index.bits() + 1), payment(index.bits() + 2)));
  }

  private Payload paymentWithTable() {
    AddressTable table =
        new AddressTable(
            new SolanaAddress(Fixtures.hash("table")),
            new TreeMap<>(Map.of(200, new SolanaAddress(SUPPLIER.key()))));
    return new Payload.SolanaWithTables(payment(100).instructions(), List.of(table));
  }

  private Payload.Solana payment(long lamports) {
    return new Payload.Solana(
        List.of(Transfer.ofSol(vault(), new SolanaAddress(SUPPLIER.key()), U64.of(lamports))));
  }

  private static AddressBook.Entry named(AddressBook.Kind kind, String name) {
    return new AddressBook.Entry(kind, Fixtures.hash(name), name);
  }

  private static Prover finance(Form form) {
    return PublicSecrets.solanaWallet(form);
  }

  private SolanaAddress vault() {
    return client().account(NAME).vaultAddress();
  }

  private AccountTransaction transaction(U64 index) {
    return client().transaction(NAME, 0, index);
  }

  private TransactionFacts facts(U64 index) {
    return TransactionFacts.read(Value.of(site.ask(ACCOUNT + "/transactions/" + index)));
  }

  private static AccountRequest unsigned(Operation operation) {
    return AccountRequest.of(NAME, 0, operation).with(BLOCK);
  }

  private void send(Operation operation, Prover... provers) {
    client().signAndSend(unsigned(operation), List.of(provers));
  }

  private AccountClient client() {
    return new AccountClient(site.operator(MAIN));
  }
}
