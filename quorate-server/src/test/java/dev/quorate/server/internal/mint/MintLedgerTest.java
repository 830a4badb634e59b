package dev.quorate.server.internal.mint;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static dev.quorate.server.internal.testing.Minters.CHAIN;
import static dev.quorate.server.internal.testing.Minters.TOKEN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.mint.MintClient;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.mint.ActiveMintConfigs;
import dev.quorate.core.mint.MintResult;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.mint.TxPrefix;
import dev.quorate.core.mint.internal.SignerIdentity;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.PublicKeys;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Inbox;
import dev.quorate.server.internal.testing.Minters;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.OldRows;
import dev.quorate.server.internal.testing.ServerTest;
import dev.quorate.server.internal.witness.Recovery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MintLedgerTest extends ServerTest {
  private Minters keys;
  private Node node;
  private MintClient ledger;

  private void start(int blockVersion) {
    keys = new Minters(temp);
    node = node(plan -> plan.mint = keys.settings(blockVersion));
    ledger = new MintClient(node.admin());
    ledger.loadTokens(keys.tokensFile());
  }

  private static MintResult submit(MintClient client, MintTransaction tx) {
    try {
      client.submit(CHAIN, tx);
      return MintResult.OK;
    } catch (Refusal refusal) {
      return MintResult.of(refusal);
    }
  }

  private MintResult submit(MintTransaction tx) {
    return submit(ledger, tx);
  }

  @Test
  void blocksTotalsAndNoncesOutliveARestartAndAreAudited() {
    start(4);
    MintTransaction config = keys.config(1000, -1, -1);
    MintTransaction mint = keys.mint(-2);
    assertThat(List.of(ledger.submit(CHAIN, config), ledger.submit(CHAIN, mint)))
        .containsExactly(U64.of(1), U64.of(2));
    node.restart();

    assertThat(assertRefused(ErrorCode.MINT_REFUSED, () -> ledger.submit(CHAIN, mint)).facts())
        .containsAllEntriesOf(
            Map.of("result_code", "11", "block_index", "2", "same_transaction", "true"));
    assertThat(submit(keys.mint(2))).isEqualTo(MintResult.AMOUNT_EXCEEDS_MINT_LIMIT);
    assertThat(submit(keys.mint(1, TxPrefix.randomNonce(new SecureRandom()), 3)))
        .isEqualTo(MintResult.TOMBSTONE_BLOCK_EXCEEDED);
    assertThat(ledger.activeConfigs(TOKEN))
        .contains(new ActiveMintConfigs(config, List.of(U64.fromBits(-2))));
    assertThat(ledger.blocks(U64.ZERO, 10))
        .extracting(MintClient.Block::transaction)
        .containsExactly(config, mint);
    assertThat(ledger.status().defaultTombstone()).isEqualTo(U64.of(2 + 20_159));
    assertThat(
            new Api(node.admin())
                .auditRows("market_id=token:1&bundle_hash=" + mint.prefix().hash()))
        .extracting(row -> row.path("result").asText() + " " + row.path("signer_key").asText())
        .containsExactly("success " + keys.minter.publicKey(), "failure ");
  }

  @Test
  void concurrentMintsOnTwoInstancesNeverPassALimitOrReuseANonce() {
    start(4);
    List<MintClient> instances = List.of(ledger, new MintClient(secondInstance(node).admin()));
    ledger.submit(CHAIN, keys.config(1000, 150, 100, 100));
    Blob shared = TxPrefix.randomNonce(new SecureRandom());

    List<MintResult> oneNonce =
        together(16, i -> submit(instances.get(i % 2), keys.mint(10, shared, 100 + i)));
    List<MintResult> overLimit = together(40, i -> submit(instances.get(i % 2), keys.mint(10)));

    assertThat(oneNonce)
        .containsOnlyOnce(MintResult.OK)
        .containsOnly(MintResult.OK, MintResult.NONCE_ALREADY_USED);
    assertThat(overLimit)
        .containsOnly(MintResult.OK, MintResult.AMOUNT_EXCEEDS_MINT_LIMIT)
        .filteredOn(MintResult.OK::equals)
        .hasSize(14);
    assertThat(ledger.activeConfigs(TOKEN).orElseThrow().totals())
        .containsExactly(U64.of(100), U64.of(50));
    assertThat(ledger.blocks(U64.ZERO, 100))
        .extracting(block -> block.index().bits())
        .isEqualTo(LongStream.rangeClosed(1, 16).boxed().toList());
  }

  @Test
  void nestedGovernorsWaitForAnAuditedUpgradeThatCannotBeUndone() {
    start(2);
    SignerIdentity pair =
        new SignerIdentity.MultiSig(
            1, List.of(Minters.single(keys.governor), Minters.single(keys.minter)));
    Path nested = keys.tokensFile(new SignerIdentity.MultiSig(1, List.of(pair)), keys.root);
    assertThat(assertRefused(ErrorCode.INVALID_TOKENS, () -> ledger.loadTokens(nested)))
        .hasMessageStartingWith("NestedMultiSigGovernorsNotSupported");

    ledger.upgradeBlockVersion(3);

    ledger.loadTokens(nested);
    assertThat(ledger.governors(TOKEN).orElseThrow().groups()).hasSize(1);
    assertRefused(ErrorCode.INVALID_STATE, () -> ledger.upgradeBlockVersion(2));
    assertRefused(ErrorCode.INVALID_STATE, () -> ledger.upgradeBlockVersion(5));
    assertThat(new Api(node.admin()).auditRows("action=mint.upgrade&result=success"))
        .singleElement()
        .asString()
        .contains("2 to 3");
  }

  @Test
  void onlyTheTrustRootChangesGovernorsAndAChangeSuspendsMinting() {
    start(4);
    ledger.submit(CHAIN, keys.config(1000, 10, 10));
    SignerIdentity usurper = Minters.single(keys.minter);
    assertThat(
            assertRefused(
                ErrorCode.INVALID_TOKENS,
                () -> ledger.loadTokens(keys.tokensFile(usurper, keys.minter))))
        .hasMessageStartingWith("InvalidGovernorsSignature");
    assertThat(submit(keys.mint(1))).isEqualTo(MintResult.OK);

    ledger.loadTokens(keys.tokensFile(usurper, keys.root));
    assertThat(submit(keys.mint(1))).isEqualTo(MintResult.INVALID_SIGNATURE);
    DurableFiles.replace(
        node.config().mint().trustRootFile(), PublicKeys.toPem(keys.governor.publicKey()));
    node.restart();
    assertThat(submit(keys.mint(1))).isEqualTo(MintResult.NO_GOVERNORS);
  }

  @Test
  void theAuthorityCannotBringReplacedGovernorsBackEvenThroughARestore() throws IOException {
    start(4);
    ledger.submit(CHAIN, keys.config(1000, 10, 10));
    Path old = Files.copy(keys.tokensFile(), temp.resolve("old.json"));
    Backups backups = new Backups(node.config(), clock);
    backups.backup(temp.resolve("old.db"));
    Path newest = keys.tokensFile(Minters.single(keys.minter), keys.root);
    ledger.loadTokens(newest);

    assertThat(assertRefused(ErrorCode.INVALID_STATE, () -> ledger.loadTokens(old)))
        .hasMessageContaining("replaced");
    assertThat(submit(keys.mint(1))).isEqualTo(MintResult.INVALID_SIGNATURE);

    // A file with no governors needs no signature, and neither clears the way nor retires the
    // newest.
    ledger.loadTokens(
        Files.writeString(temp.resolve("none.json"), "{\"tokens\":[{\"token_id\":0}]}"));
    assertRefused(ErrorCode.INVALID_STATE, () -> ledger.loadTokens(old));
    ledger.loadTokens(newest);

    node.close();
    node.loseStore();
    backups.restoreFrom(temp.resolve("old.db"), false);
    node.start();
    assertRefused(ErrorCode.INVALID_STATE, () -> ledger.loadTokens(old));
    ledger.loadTokens(newest);
    assertThat(ledger.governors(TOKEN).orElseThrow().keys())
        .containsExactly(keys.minter.publicKey());
  }

  @Test
  void aRestoreOnTrustKeepsNoReplacedGovernorsAndNoConfigs() throws IOException {
    start(4);
    ledger.submit(CHAIN, keys.config(1000, 10, 10));
    Path old = Files.copy(keys.tokensFile(), temp.resolve("old.json"));
    OldRows replaced = OldRows.of(node, "mint_counter", "mint_tokens", "mint_governors");
    Path newest = keys.tokensFile(Minters.single(keys.minter), keys.root);
    ledger.loadTokens(newest);
    node.close();
    replaced.putBack();
    node.tamper(
        "UPDATE mint_counter SET value = '00000000000000000002' WHERE name <> 'block_version'");

    new Backups(node.config(), clock).restore(false, Recovery.Trust.RECORDS);

    node.start();
    assertThat(ledger.governors(TOKEN)).isEmpty();
    assertThat(ledger.activeConfigs(TOKEN)).isEmpty();
    assertRefused(ErrorCode.INVALID_STATE, () -> ledger.loadTokens(old));
    ledger.loadTokens(newest);
  }

  @Test
  void aWebhookHearsOfNewGovernorsAndMintersButNotOfMints() {
    start(4);
    Inbox inbox = closeLater(new Inbox(temp, "ops"));
    node.close();
    closeLater(new Node(node.folder(), clock, inbox.addTo(node.config())));

    ledger.submit(CHAIN, keys.config(1000, -1, -1));
    ledger.submit(CHAIN, keys.mint(1));
    ledger.loadTokens(keys.tokensFile());

    assertThat(inbox.next("mint.minters_changed").data().get("scope").asText())
        .isEqualTo("token:" + TOKEN);
    inbox.next("mint.governors_loaded");
  }

  @Test
  void aRevokedMinterMintsNothing() {
    start(4);
    ledger.submit(CHAIN, keys.config(1000, 10, 10));

    node.installation().keys().revoke(keys.minter.publicKey(), true);

    Refusal refusal =
        assertRefused(ErrorCode.MINT_REFUSED, () -> ledger.submit(CHAIN, keys.mint(1)));
    assertThat(MintResult.of(refusal)).isEqualTo(MintResult.NO_MATCHING_MINT_CONFIG);
    assertThat(refusal).hasMessageContaining(keys.minter.publicKey() + " has been revoked");
  }

  @Test
  void aRevokedGovernorCountsNeitherForNewConfigsNorForThoseItApproved() {
    start(4);
    Ed25519PrivateKey second = Ed25519PrivateKey.generate(new SecureRandom());
    Ed25519PrivateKey third = Ed25519PrivateKey.generate(new SecureRandom());
    ledger.loadTokens(
        keys.tokensFile(
            new SignerIdentity.MultiSig(
                2, Stream.of(keys.governor, second, third).map(Minters::single).toList()),
            keys.root));
    ledger.submit(CHAIN, keys.config(1000, 10, 10).signedBy(second));

    node.installation().keys().revoke(keys.governor.publicKey(), true);

    assertThat(submit(keys.mint(1))).isEqualTo(MintResult.INVALID_SIGNATURE);
    MintTransaction again = keys.config(1000, 10, 10).signedBy(second);
    assertThat(submit(again)).isEqualTo(MintResult.INVALID_SIGNATURE);
    assertThat(submit(again.signedBy(third))).isEqualTo(MintResult.OK);
    assertThat(submit(keys.mint(1))).isEqualTo(MintResult.OK);
  }

  @Test
  void aRevokedTrustRootAppointsNobody() {
    start(4);
    ledger.submit(CHAIN, keys.config(1000, 10, 10));

    node.installation().keys().revoke(keys.root.publicKey(), true);

    assertRefused(ErrorCode.KEY_REVOKED, () -> ledger.loadTokens(keys.tokensFile()));
    assertRefused(ErrorCode.KEY_REVOKED, () -> ledger.submit(CHAIN, keys.mint(1)));
  }

  @Test
  void aSubmitterNeedsTheTokenAndTheRightChainAndWellFormedBytes() {
    start(4);
    MintTransaction config = keys.config(1000, 10, 10);
    MintClient other =
        new MintClient(
            node.caller("other", false, Set.of("token:2"), Role.SUBMITTER, Role.AUTHORITY));

    assertRefused(ErrorCode.FORBIDDEN, () -> other.submit(CHAIN, config));
    assertRefused(ErrorCode.FORBIDDEN, () -> other.upgradeBlockVersion(4));
    assertRefused(ErrorCode.FORBIDDEN, () -> other.loadTokens(keys.tokensFile()));
    assertRefused(ErrorCode.INVALID_INPUT, () -> ledger.submit("main", config));
    for (String bytes : List.of("", "0a", "0801", Hex.encode(config.toProtobuf()))) {
      assertThat(
              new Api(node.admin())
                  .post("/v1/mint/txs", "{'chain_id':'test','protobuf':'%s'}".formatted(bytes))
                  .status())
          .isEqualTo(400);
    }
    assertThat(
            submit(
                new MintClient(node.caller("own", false, Set.of("token:1"), Role.SUBMITTER)),
                config))
        .isEqualTo(MintResult.OK);
  }

  @Test
  void aMintThatARestoreLostCannotBeMintedAgain() {
    start(4);
    MintTransaction config = keys.config(1000, 10, 10);
    ledger.submit(CHAIN, config);
    Backups backups = new Backups(node.config(), clock);
    backups.backup(temp.resolve("old.db"));
    MintTransaction lost = keys.mint(10, TxPrefix.randomNonce(new SecureRandom()), 2 + 20_160);
    ledger.submit(CHAIN, lost);
    node.close();
    node.loseStore();

    backups.restoreFrom(temp.resolve("old.db"), false);
    node.start();

    long tombstone = ledger.status().defaultTombstone().bits();
    MintTransaction fresh = keys.mint(10, TxPrefix.randomNonce(new SecureRandom()), tombstone);
    assertThat(submit(fresh)).isEqualTo(MintResult.NO_MATCHING_MINT_CONFIG);
    ledger.submit(CHAIN, keys.config(tombstone, 10, 10));
    assertThat(submit(lost)).isEqualTo(MintResult.TOMBSTONE_BLOCK_EXCEEDED);
    assertThat(submit(fresh)).isEqualTo(MintResult.OK);
  }
}
