package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.Endpoint;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ChainContext;
import dev.quorate.client.account.Execution;
import dev.quorate.client.account.Prover;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearPublicKey;
import dev.quorate.core.near.NearTransaction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Nothing is paid twice: without a node, not by a retry or a restore. */
class VaultExecutionTest extends ServerTest {
  private static final String NAME = "treasury";
  private static final U64 FIRST = U64.of(1);

  private final Ed25519PrivateKey ownerKey = Ed25519PrivateKey.generate(new SecureRandom());
  private final Signer signer = Signer.of(Signer.Type.NATIVE, ownerKey.publicKey(), Permission.ALL);
  private final Prover owner = Prover.ed25519(ownerKey);
  private Node node;
  private AccountClient client;
  private Account account;

  private void start() {
    node = node(plan -> plan.accounts = true);
    client = new AccountClient(node.admin());
    account =
        client.create(NAME, node.generateKeys(1).get(0), 2, List.of(signer), 1, Duration.ZERO);
  }

  private Payload payment(long lamports) {
    return new Payload.Solana(
        List.of(
            Transfer.ofSol(
                account.vaultAddress(), new SolanaAddress(hash("payee")), U64.of(lamports))));
  }

  private AccountRequest sync(long policyId, Payload payload) {
    Account now = client.account(NAME);
    U64 index = now.consensus(policyId).transactionIndex().saturatingPlus(1);
    return AccountRequest.of(NAME, policyId, new Operation.Sync(index, payload))
        .signedBy(owner, now);
  }

  private AccountRequest sync(Payload payload) {
    return sync(0, payload);
  }

  private static ChainContext at(String block) {
    return new ChainContext(hash(block), null);
  }

  private Execution execute(AccountRequest request) {
    return client.send(request).execution().orElseThrow();
  }

  private Execution followUp() {
    return client.execution(NAME, 0, FIRST);
  }

  private void assertRefusedAndUnchanged(ErrorCode code, AccountRequest request) {
    Account before = client.account(NAME);
    assertRefused(code, () -> client.send(request));
    assertThat(client.account(NAME)).isEqualTo(before);
  }

  @Test
  void aRetryGivesTheSameBytesOnAnyInstanceAndAfterARestart() {
    start();
    Execution signed = execute(sync(payment(5)).with(at("a")));
    node.restart();
    AccountClient other = new AccountClient(secondInstance(node).here(node.admin()));

    assertThat(List.of(followUp(), other.execution(NAME, 0, FIRST))).containsOnly(signed);
    SolanaTransaction parsed = SolanaTransaction.fromBytes(signed.bytes().toBytes());
    assertThat(account.vault().hasSigned(parsed, parsed.signatures().get(0))).isTrue();
    assertThat(new Api(node.admin()).auditRows("market_id=vault:treasury").toString())
        .contains("Pay 0.000000005 SOL", "vault signature " + signed.signature());
  }

  @Test
  void nothingIsSignedBeforeExecutionOrWithoutTheChainsPart() {
    start();
    assertRefusedAndUnchanged(ErrorCode.INVALID_INPUT, sync(payment(5)));
    client.signAndSend(
        AccountRequest.of(NAME, 0, new Operation.CreateTransaction(FIRST, payment(5))),
        List.of(owner));

    assertRefused(ErrorCode.INVALID_STATE, this::followUp);
  }

  @Test
  void twoPaymentsAreNeverOneMessageWhichTheChainWouldTakeOnce() {
    start();
    execute(sync(payment(5)).with(at("a")));

    assertRefusedAndUnchanged(ErrorCode.ALREADY_EXISTS, sync(payment(5)).with(at("a")));
    assertThat(execute(sync(payment(5)).with(at("b"))).status()).isEqualTo(Execution.Status.SIGNED);
  }

  @Test
  void theVaultSignsNearActionsAndTaggedMessages() {
    start();
    Payload.Near near =
        new Payload.Near(
            new AccountId("team.near"),
            new AccountId("bob.near"),
            List.of(new NearAction.Transfer(BigInteger.TEN)));
    assertRefusedAndUnchanged(ErrorCode.INVALID_INPUT, sync(near).with(at("a")));
    NearTransaction expected =
        new NearTransaction(
            near.signer(),
            NearPublicKey.of(account.vault()),
            U64.of(7),
            near.receiver(),
            hash("a"),
            near.actions());
    Payload.Statement words = new Payload.Statement(Blob.fromBytes("we agree".getBytes(UTF_8)));

    Execution transfer = execute(sync(near).with(new ChainContext(hash("a"), U64.of(7))));
    Execution statement = execute(sync(words));

    assertThat(account.vault().hasSigned(expected, transfer.signature())).isTrue();
    assertThat(transfer.bytes().toBytes()).isEqualTo(expected.toBorsh(transfer.signature()));
    assertThat(account.vault().hasSigned(words, statement.signature())).isTrue();
    assertThat(account.vault().hasSigned(words.content()::toBytes, statement.signature()))
        .isFalse();
  }

  @Test
  void aRevokedVaultKeyExecutesNothingAndAVaultServesOneAccount() {
    start();
    assertRefused(
        ErrorCode.ALREADY_EXISTS,
        () -> client.create("second", account.vault(), 2, List.of(signer), 1, Duration.ZERO));
    node.installation().keys().revoke(account.vault(), false);

    assertRefusedAndUnchanged(ErrorCode.KEY_REVOKED, sync(payment(5)).with(at("a")));
  }

  @Test
  void aCallerSeesAndCarriesOnlyForItsOwnAccounts() {
    start();
    AccountRequest signed = sync(payment(5)).with(at("a"));
    Endpoint outsider = node.caller("outsider", false, Set.of("vault:other"), Role.values());
    AccountClient others = new AccountClient(outsider);

    assertRefused(ErrorCode.FORBIDDEN, () -> others.account(NAME));
    assertRefused(ErrorCode.FORBIDDEN, () -> others.send(signed));
    assertRefused(ErrorCode.FORBIDDEN, () -> others.execution(NAME, 0, FIRST));
    assertRefused(
        ErrorCode.FORBIDDEN,
        () ->
            others.create(
                "other", node.generateKeys(1).get(0), 2, List.of(signer), 1, Duration.ZERO));
    assertThat(new Api(outsider).get("/v1/accounts").ok().json().get("names")).isEmpty();
    Endpoint own = node.caller("own", false, Set.of("vault:treasury"), Role.SUBMITTER);
    assertThat(new AccountClient(own).send(signed).execution()).isPresent();
  }

  @Test
  void aRestoreRevivesNoProofAndNoAllowance() {
    start();
    Execution kept = execute(sync(payment(5)).with(at("a")));
    PolicyTerms daily =
        new PolicyTerms(
            new PolicyTerms.SpendingLimit(null, U64.of(10), 86_400, List.of()),
            List.of(signer),
            1,
            0,
            0,
            0);
    client.send(sync(new Payload.Settings(List.of(new SettingsAction.CreatePolicy(daily)))));
    Backups backups = new Backups(node.config(), clock);
    backups.backup(temp.resolve("old.db"));
    List<AccountRequest> lost =
        List.of(sync(payment(6)).with(at("a")), sync(1, payment(10)).with(at("a")));
    lost.forEach(this::execute);
    node.close();
    node.loseStore();

    backups.restoreFrom(temp.resolve("old.db"), false);
    node.start();

    lost.forEach(request -> assertRefusedAndUnchanged(ErrorCode.STALE_NONCE, request));
    assertRefusedAndUnchanged(ErrorCode.POLICY_REFUSED, sync(1, payment(1)).with(at("b")));
    assertThat(followUp()).isEqualTo(kept);
    clock.advance(Duration.ofDays(1));
    assertThat(execute(sync(1, payment(10)).with(at("b"))).status())
        .isEqualTo(Execution.Status.SIGNED);
  }

  @Test
  void anAccountWithoutAVaultGetsANewKeyAndARetryGetsNoOther() {
    start();
    Api api = new Api(node.admin());
    String body =
        "{\"name\":\"new\",\"threshold\":1,\"signers\":["
            + Json.compact(AccountJson.write(signer))
            + "]}";

    api.post("/v1/accounts", body.replace("{\"name", "{\"version\":3,\"name"))
        .refused(ErrorCode.INVALID_INPUT);
    JsonNode made = api.post("/v1/accounts", body).ok().json();

    assertThat(api.post("/v1/accounts", body).ok().json()).isEqualTo(made);
    assertThat(api.get("/v1/keys").ok().json().get("pubkeys"))
        .extracting(JsonNode::asText)
        .containsExactlyInAnyOrder(account.vault().toHex(), made.get("vault").asText());
  }
}
