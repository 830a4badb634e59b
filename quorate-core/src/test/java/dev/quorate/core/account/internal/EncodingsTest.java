package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.account.internal.MemoryAccount.MESSAGE;
import static dev.quorate.core.account.internal.MemoryAccount.PAYEE;
import static dev.quorate.core.account.internal.MemoryAccount.VAULT;
import static dev.quorate.core.account.internal.MemoryAccount.payment;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.solana.Instruction;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Payloads and digests, against bytes spelt out from docs/reference/accounts-protocol.md. */
class EncodingsTest {
  private static final Bytes32 CONSENSUS = filled(7);
  private static final U64 INDEX = U64.of(3);
  private static final String INDEX_HEX = "0300000000000000";
  private static final Payload CHANGE =
      new Payload.Settings(List.of(new SettingsAction.SetThreshold(258)));

  static Stream<Payload> payloads() {
    List<Signer> signers = Holder.signers(Holder.oneOfEachType());
    PolicyTerms.Rule limit = new PolicyTerms.SpendingLimit(VAULT, U64.MAX, 60, List.of(PAYEE));
    PolicyTerms.Rule programs = new PolicyTerms.AllowedPrograms(List.of(PAYEE));
    return Stream.of(
        MESSAGE,
        payment(5),
        new Payload.Near(
            new AccountId("a.near"),
            new AccountId("b.near"),
            List.of(
                new NearAction.Transfer(BigInteger.TEN),
                new NearAction.FunctionCall(
                    "go", Blob.fromHex("7b7d"), U64.of(1), BigInteger.ONE))),
        new Payload.Settings(
            List.of(
                new SettingsAction.AddSigner(signers.get(1)),
                new SettingsAction.RemoveSigner(filled(1)),
                new SettingsAction.SetThreshold(2),
                new SettingsAction.SetTimeLock(3),
                new SettingsAction.MigrateToV2(),
                new SettingsAction.CreatePolicy(
                    new PolicyTerms(limit, signers.subList(2, 5), 2, 3, 4, 5)),
                new SettingsAction.UpdatePolicy(
                    6, new PolicyTerms(programs, signers.subList(0, 1), 1, 0, 0, 0)),
                new SettingsAction.RemovePolicy(7),
                new SettingsAction.SetPriorityFeeCap(U64.of(8)),
                new SettingsAction.SetFeeBudget(9, U64.MAX, 10),
                new SettingsAction.RequireUserVerification(),
                new SettingsAction.RemoveEverywhere(filled(11)))));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("payloads")
  void aPayloadRoundTripsAndNoChangedByteReadsAsTheSamePayload(Payload payload) {
    byte[] bytes = payload.toBytes();
    assertThat(Payload.fromBytes(bytes)).isEqualTo(payload);
    assertRefused(
        ErrorCode.INVALID_INPUT, () -> Payload.fromBytes(Arrays.copyOf(bytes, bytes.length + 1)));

    for (int at = 0; at < bytes.length; at++) {
      assertThat(read(Arrays.copyOf(bytes, at))).isEmpty();
      for (int bit : List.of(0x01, 0x04, 0x80)) {
        byte[] changed = bytes.clone();
        changed[at] ^= (byte) bit;
        read(changed)
            .ifPresent(
                other -> {
                  assertThat(other).isNotEqualTo(payload);
                  assertThat(other.toBytes()).isEqualTo(changed);
                  assertThat(other.inWords()).isNotEmpty();
                });
      }
    }
  }

  @Test
  void payloadsHaveTheDocumentedBytes() {
    assertThat(Hex.encode(MESSAGE.toBytes())).isEqualTo("020100000001");
    assertThat(Hex.encode(CHANGE.toBytes())).isEqualTo("0301020201");
    assertThat(Hex.encode(payment(5).toBytes()))
        .isEqualTo(
            "0001%s02%s03%s020c000000020000000500000000000000"
                .formatted("00".repeat(32), VAULT.bytes().toHex(), PAYEE.bytes().toHex()));
    assertThat(Hex.encode(((Payload.Statement) MESSAGE).signedBytes()))
        .isEqualTo("ff" + ascii("Quorate vault signed message v1:\n") + "01");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"04", "0000", "0300", "0301ff", "02ffffffff", "03010502", "03010700000000"})
  void refusesUnknownKindsEmptyListsAndFalseLengths(String hex) {
    assertRefused(ErrorCode.INVALID_INPUT, () -> Payload.fromBytes(Hex.decode(hex)));
  }

  @Test
  void aPayloadHasAtMost65536Bytes() {
    assertThat(new Payload.Statement(Blob.fromBytes(new byte[65_531])).toBytes()).hasSize(65_536);
    assertRefused(
        ErrorCode.TOO_LARGE,
        () -> new Payload.Statement(Blob.fromBytes(new byte[65_532])).toBytes());
    assertRefused(ErrorCode.TOO_LARGE, () -> Payload.fromBytes(new byte[65_537]));
  }

  @Test
  void withoutTheBookAtHandTheWordsClaimNothingOfIt() {
    MemoryAccount account = new MemoryAccount(1, List.of(Holder.of(Signer.Type.NATIVE, 1)));
    Payload removal =
        new Payload.Settings(
            List.of(new SettingsAction.RemoveName(AddressBook.Kind.PAYEE, PAYEE.bytes())));

    assertThat(payment(1).inWordsFor(account.whole()))
        .contains("Not in the address book: " + PAYEE);
    assertThat(payment(1).inWordsFor(account.state)).noneMatch(line -> line.contains("book"));
    assertThat(removal.inWordsFor(account.whole())).anyMatch(Phrases::isWarning);
    assertThat(removal.inWordsFor(account.state)).noneMatch(Phrases::isWarning);
  }

  @Test
  void wordsGiveAmountAndRecipientAndHideNothing() {
    assertThat(payment(1_500_000_000).inWords())
        .containsExactly(
            "Pay 1.5 SOL to " + PAYEE + ", from " + VAULT, "Network fee: 0.000005 SOL");
    assertThat(
            new Payload.Solana(List.of(new Instruction(PAYEE, List.of(), Blob.fromHex("ff"))))
                .inWords())
        .first()
        .asString()
        .startsWith("NOT UNDERSTOOD");
    assertThat(new Payload.Statement(Blob.fromHex("610d62")).inWords())
        .singleElement()
        .asString()
        .doesNotContain("\r");
  }

  @Test
  void transactionsAndProposalsHaveTheDocumentedDigests() {
    String own = CONSENSUS.toHex() + INDEX_HEX;
    String message = own + MESSAGE.hash().toHex();
    String change = own + CHANGE.hash().toHex();
    String proposal = key("PROPOSAL", message);

    assertDigest(new Operation.Sync(INDEX, MESSAGE), "squads-sync", message);
    assertDigest(new Operation.CreateTransaction(INDEX, MESSAGE), "transaction_create_v2", message);
    assertDigest(new Operation.CreateTransaction(INDEX, CHANGE), "settings_tx_create_v2", change);
    assertDigest(new Operation.CreateProposal(INDEX, true), "proposal_create_v2", own + "01");
    assertDigest(
        new Operation.Activate(INDEX, MESSAGE), "proposal_activate_v2", proposal + INDEX_HEX);
    Map.of(
            Operation.Choice.APPROVE,
            "00",
            Operation.Choice.REJECT,
            "01",
            Operation.Choice.CANCEL,
            "02")
        .forEach(
            (choice, number) ->
                assertDigest(
                    new Operation.Vote(INDEX, MESSAGE, choice),
                    "proposal_vote_v2",
                    proposal + number + INDEX_HEX));
    assertDigest(
        new Operation.Execute(INDEX, MESSAGE),
        "transaction_execute_v2",
        key("TRANSACTION", message) + INDEX_HEX);
    assertDigest(
        new Operation.Execute(INDEX, CHANGE),
        "settings_tx_execute_v2",
        key("TRANSACTION", change) + INDEX_HEX);
    assertDigest(new Operation.Propose(INDEX, MESSAGE, true), "quorate_propose_v1", message + "01");
    assertDigest(new Operation.Propose(INDEX, CHANGE, false), "quorate_propose_v1", change + "00");
    assertDigest(
        new Operation.ApproveAndExecute(INDEX, MESSAGE),
        "quorate_approve_execute_v1",
        key("TRANSACTION", message) + INDEX_HEX);
  }

  @Test
  void sessionKeysAndBuffersHaveTheDocumentedDigests() {
    Holder session = Holder.of(Signer.Type.NATIVE, 20);
    String signer = CONSENSUS.toHex() + filled(8).toHex();
    Operation.Buffer buffer = new Operation.Buffer(filled(8), 9, filled(10));
    String bufferKey = key("BUFFER", signer + "09" + filled(10).toHex());

    assertDigest(
        new Operation.CreateSessionKey(filled(8), session.asSession(3)),
        "create_session_key_v2",
        signer + session.key().toHex() + INDEX_HEX);
    assertDigest(new Operation.RevokeSessionKey(filled(8)), "revoke_session_key_v2", signer);
    assertDigest(
        new Operation.CreateBuffer(buffer, 258),
        "tx_buffer_create_v2",
        signer + "0900" + filled(10).toHex() + "0201");
    assertDigest(
        new Operation.ExtendBuffer(buffer, Blob.fromHex("ab")),
        "tx_buffer_extend_v2",
        bufferKey + sha256("ab"));
    assertDigest(
        new Operation.CreateFromBuffer(buffer, INDEX), "tx_from_buffer_v2", bufferKey + INDEX_HEX);
    assertDigest(
        new Operation.CloseBuffer(buffer), "tx_buffer_close_v2", bufferKey + CONSENSUS.toHex());
  }

  @Test
  void aConsensusKeyCoversTheDeploymentTheNameAndThePolicy() {
    assertThat(OperationDigests.settingsKey("here", "name", filled(1)).toHex())
        .isEqualTo(key("SETTINGS", text("here") + text("name") + filled(1).toHex()));
    assertThat(OperationDigests.policyKey(CONSENSUS, 2).toHex())
        .isEqualTo(key("POLICY", CONSENSUS.toHex() + "02000000"));
  }

  private static Optional<Payload> read(byte[] bytes) {
    try {
      return Optional.of(Payload.fromBytes(bytes));
    } catch (Refusal refusal) {
      return Optional.empty();
    }
  }

  private static void assertDigest(Operation operation, String prefix, String fields) {
    assertThat(operation.digest(CONSENSUS, U64.of(9_007_199_254_740_993L)).toHex())
        .as(prefix)
        .isEqualTo(sha256(ascii(prefix) + fields + "0100000000002000"));
  }

  private static String key(String kind, String fields) {
    return sha256(text("QUORATE_ACCOUNT_" + kind + "_V1") + fields);
  }

  private static String sha256(String hex) {
    return Bytes32.sha256(Hex.decode(hex)).toHex();
  }

  private static String text(String text) {
    return "%02x000000".formatted(text.length()) + ascii(text);
  }

  private static String ascii(String text) {
    return Hex.encode(text.getBytes(US_ASCII));
  }
}
