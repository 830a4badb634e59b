package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.io.internal.Toml;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** The base of tests that pay on a chain, from a funded 2-of-3 treasury, through a provider. */
abstract class PaymentTest extends ServerTest {
  static final String NAME = "treasury";
  static final long SOL = 1_000_000_000;

  final SolanaAddress payee = new SolanaAddress(Bytes32.random(new SecureRandom()));
  TestChain chain;
  RpcProvider provider;
  Node node;
  Team team;
  AccountClient client;
  SolanaAddress vault;

  @BeforeEach
  void openATreasury() throws IOException {
    chain = TestChain.shared();
    provider = closeLater(new RpcProvider(chain.url));
    Path headers =
        Files.writeString(temp.resolve("headers"), "X-Token: " + RpcProvider.HEADER_KEY + "\r\n");
    String settings =
        "solana_rpc_url = %s%nsolana_rpc_headers_file = %s%n"
            .formatted(Toml.quote(provider.url()), Toml.quote(headers));
    String more = moreConfig();
    node =
        node(
            plan -> {
              plan.accounts = true;
              plan.editConfig =
                  plan.editConfig.andThen(
                          text ->
                              text.replace("\n[accounts]\n", "\n[accounts]\n" + settings) + more)
                      ::apply;
            });
    Ed25519PublicKey key = node.installation().keys().generate(vaultStore(), "").publicKey();
    team = new Team(node, NAME, 2, 2, Team.people(1).subList(0, 3), key);
    client = team.client;
    vault = team.state().vaultAddress();
    chain.fund(vault, 10 * SOL);
  }

  String moreConfig() throws IOException {
    return "";
  }

  String vaultStore() {
    return "file";
  }

  Payload.Solana payment(long lamports) {
    return new Payload.Solana(List.of(Transfer.ofSol(vault, payee, U64.of(lamports))));
  }

  /** With no blockhash, which is the server's to get. */
  AccountRequest signed(long policyId, Operation operation, int... signers) {
    Account state = team.state();
    AccountRequest request = AccountRequest.of(NAME, policyId, operation);
    for (int signer : signers) {
      request = request.signedBy(team.people.get(signer).prover(), state);
    }
    return request;
  }

  Operation.Execute approved(Payload payload) {
    return team.propose(0, payload, team.people.subList(0, 2));
  }

  /** Runs it at once. Returns what would run it again. */
  Operation.Execute pay(Payload payload) {
    Operation.Sync sync = team.sync(payload);
    client.send(signed(0, sync, 0, 1));
    return new Operation.Execute(sync.index(), payload);
  }

  static Operation.Vote cancellation(Operation.Execute of) {
    return new Operation.Vote(of.index(), of.payload(), Operation.Choice.CANCEL);
  }

  ExecutionReport reportOn(Operation.Execute payment) {
    return client.executionReport(NAME, 0, payment.index()).orElseThrow();
  }

  HistoryEntry entryOf(Operation.Execute payment) {
    return Transports.to(node.admin())
        .get("/v1/accounts/" + NAME + "/transactions/" + payment.index(), HistoryEntry::read);
  }

  AccountTransaction.Status statusOf(Operation.Execute payment) {
    return client.transaction(NAME, 0, payment.index()).status();
  }

  /** Asking for the bytes has the server look at once, rather than in its next round. */
  State lookAt(Operation.Execute payment) {
    client.execution(NAME, 0, payment.index());
    return reportOn(payment).state();
  }

  /** Never asks the server to look. */
  void await(State state, Operation.Execute payment) {
    eventually("it is " + state, () -> reportOn(payment).state() == state);
  }

  /** Runs a payment that the node drops, until it is proved unpaid. */
  Operation.Execute expired(Payload payload) {
    provider.dropSends();
    Operation.Execute payment = pay(payload);
    chain.expireSent();
    assertThat(lookAt(payment)).isEqualTo(State.EXPIRED);
    provider.behave();
    return payment;
  }

  List<String> warningsAbout(Payload payload) {
    return client.warnings(AccountRequest.of(NAME, 0, team.sync(payload)));
  }

  String auditLog() {
    return new Api(node.admin()).auditRows("").toString();
  }
}
