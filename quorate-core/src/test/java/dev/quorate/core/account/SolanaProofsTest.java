package dev.quorate.core.account;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_SIGNATURE;
import static dev.quorate.core.ErrorCode.PRECOMPILE_REQUIRED;
import static dev.quorate.core.ErrorCode.SESSION_KEY_EXPIRED;
import static dev.quorate.core.ErrorCode.UNKNOWN_SIGNER;
import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.privateKey;
import static dev.quorate.core.account.NumberedKey.CONSENSUS_KEY;
import static dev.quorate.core.account.NumberedKey.OPERATION;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.quorate.core.Refusal;
import dev.quorate.core.Samples;
import dev.quorate.core.U64;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.account.internal.ClientData;
import dev.quorate.core.account.internal.ProofChecker;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.Precompile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SolanaProofsTest {
  private static final long SESSION_END = 1000;

  private static final NumberedKey NATIVE = new NumberedKey(Signer.Type.NATIVE, 1);
  private static final NumberedKey ED = new NumberedKey(Signer.Type.ED25519_EXTERNAL, 2);
  private static final NumberedKey OTHER_ED = new NumberedKey(Signer.Type.ED25519_EXTERNAL, 3);
  private static final NumberedKey K1 = new NumberedKey(Signer.Type.SECP256K1, 4);
  private static final NumberedKey OTHER_K1 = new NumberedKey(Signer.Type.SECP256K1, 5);
  private static final NumberedKey P256 = new NumberedKey(Signer.Type.P256_NATIVE, 6);
  private static final NumberedKey PASSKEY = new NumberedKey(Signer.Type.P256_WEBAUTHN, 7);
  private static final NumberedKey SESSION = new NumberedKey(Signer.Type.NATIVE, 8);
  private static final NumberedKey PAYER = new NumberedKey(Signer.Type.NATIVE, 9);

  private static final Consensus CONSENSUS = consensus(0);

  @Test
  void theInstructionHasTheDocumentedLayout() {
    List<Instruction> built = build(List.of(NATIVE), proofs(PASSKEY, P256), proofs(ED, K1));

    assertThat(built)
        .extracting(Instruction::program)
        .containsExactly(Precompile.SECP256R1.programId(), new SolanaAddress(CONSENSUS_KEY));
    assertThat(built.get(1).data().toHex())
        .isEqualTo(
            "0104"
                + NATIVE.digest()
                + "0010fb20"
                + "03"
                + "04"
                + ED.proof().evidence().signature()
                + "05"
                + K1.proof().evidence().signature());
    assertThat(built.get(1).accounts().get(5).address())
        .hasToString("Sysvar1nstructions1111111111111111111111111");
  }

  @Test
  void nativePrecompileAndInlineSignersAreReadBackInOrder() {
    List<Actor> actors = verify(build(List.of(NATIVE), proofs(PASSKEY, P256), proofs(ED, K1)));

    assertActors(actors, NATIVE, PASSKEY, P256, ED, K1);
    assertThat(actors.get(1).member().counter()).isEqualTo(42);
  }

  @Test
  void eachKindOfProofWorksAlone() {
    assertActors(verify(build(List.of(NATIVE), proofs(), proofs())), NATIVE);
    for (NumberedKey holder : List.of(ED, K1, P256, PASSKEY)) {
      assertActors(verify(checked(holder)), holder);
    }
    for (NumberedKey holder : List.of(ED, K1)) {
      assertActors(verify(build(List.of(), proofs(), proofs(holder))), holder);
    }
  }

  @Test
  void aPasskeyMustVerifyItsUserOutsideAnyFrameHereToo() {
    for (Proof.WebAuthn lax :
        List.of(PASSKEY.assertion("01", "false"), PASSKEY.assertion("05", "true"))) {
      List<Instruction> built = build(List.of(), List.of(PASSKEY.proof(lax)), proofs());

      assertThat(assertRefused(INVALID_SIGNATURE, () -> verify(built)))
          .hasMessageContaining("was made");
    }
  }

  @Test
  void aPrecompileHoldsSeveralSignaturesOfOneCurve() {
    assertActors(verify(checked(ED, OTHER_ED)), ED, OTHER_ED);
    assertActors(
        verify(build(List.of(), List.of(K1.proof(), OTHER_K1.walletProof()), proofs())),
        K1,
        OTHER_K1);
    assertRefused(INVALID_INPUT, () -> checked(ED, K1));
  }

  @Test
  void aSolanaWalletsProofGoesInThePrecompileAlone() {
    for (Proof.SolanaMessage.Form form : Proof.SolanaMessage.Form.values()) {
      List<Proof> proof = List.of(ED.walletProof(form));

      assertActors(verify(build(List.of(), proof, proofs())), ED);
      assertRefused(PRECOMPILE_REQUIRED, () -> build(List.of(), proofs(), proof));
    }
  }

  @Test
  void aSessionKeySignsTheTransactionForItsParentUntilItExpires() {
    SolanaTransaction carrier = sign(build(List.of(SESSION), proofs(), proofs()));

    List<Actor> actors = verify(CONSENSUS, OPERATION, SESSION_END - 1, carrier);

    assertActors(actors, PASSKEY);
    assertThat(actors.get(0).bySessionKey()).isTrue();
    assertRefused(SESSION_KEY_EXPIRED, () -> verify(CONSENSUS, OPERATION, SESSION_END, carrier));
  }

  @Test
  void aReplayOrAnotherOperationIsRefusedForEachKindOfProof() {
    for (List<Instruction> built :
        List.of(
            build(List.of(NATIVE), proofs(), proofs()),
            build(List.of(), proofs(), proofs(ED)),
            build(List.of(), proofs(), proofs(K1)),
            checked(ED),
            checked(K1),
            checked(P256),
            checked(PASSKEY))) {
      assertRefused(INVALID_SIGNATURE, () -> verify(consensus(1), OPERATION, 0, sign(built)));
      assertRefused(
          INVALID_SIGNATURE,
          () -> verify(CONSENSUS, new Operation.CreateProposal(U64.of(1), true), 0, sign(built)));
    }
  }

  @Test
  void thePrecompileComesFirstAndOnlyOnce() {
    Instruction precompile = checked(ED).get(0);
    Instruction approval = checked(ED).get(1);
    Instruction payment =
        Transfer.ofSol(new SolanaAddress(PAYER.key()), Transfer.TOKEN_PROGRAM, U64.of(1));

    for (List<Instruction> order :
        List.of(
            List.<Instruction>of(),
            List.of(precompile),
            List.of(approval, precompile),
            List.of(precompile, precompile, approval),
            List.of(payment, precompile, approval),
            List.of(precompile, approval, payment),
            List.of(precompile, approval, approval))) {
      assertMalformed(order, "at most one precompile instruction");
    }
  }

  @Test
  void aWrongProgramIdIsRefused() {
    List<Instruction> built = checked(ED);

    assertMalformed(
        List.of(built.get(0), addressedTo(filled(0xC1), built.get(1))), "consensus key");
    assertMalformed(
        List.of(addressedTo(filled(0xC1), built.get(0)), built.get(1)), "at most one precompile");
    assertMalformed(
        List.of(addressedTo(Precompile.SECP256R1.programId().bytes(), built.get(0)), built.get(1)),
        "must belong to external signer");
  }

  @Test
  void signatureIBelongsToSignerI() {
    assertBlames(
        ED.key(),
        INVALID_SIGNATURE,
        () -> verify(List.of(checked(OTHER_ED, ED).get(0), checked(ED, OTHER_ED).get(1))));
  }

  @Test
  void theNumbersOfSignaturesAndEntriesMatch() {
    assertMalformed(
        List.of(checked(ED, OTHER_ED).get(0), checked(ED).get(1)), "number of signatures");
    assertMalformed(
        List.of(checked(ED).get(0), checked(ED, OTHER_ED).get(1)), "more precompile entries");
    assertMalformed(List.of(checked(ED).get(1)), "more precompile entries");
    assertMalformed(
        List.of(withByte(checked(ED).get(0), 0, 0), build(List.of(), proofs(), proofs(ED)).get(0)),
        "number of signatures");
  }

  @Test
  void precompileEntriesComeBeforeInlineOnes() {
    List<Instruction> built = build(List.of(), proofs(ED), proofs(OTHER_ED));
    Instruction swapped = swapAccounts(built.get(1), 0, 1);
    Blob inlineFirst = Blob.fromHex("0002" + "04" + OTHER_ED.proof().evidence().signature() + "01");

    assertMalformed(
        List.of(built.get(0), new Instruction(swapped.program(), swapped.accounts(), inlineFirst)),
        "precompile entries come first");
  }

  @Test
  void accountsAreNativeThenExternalThenTheSysvar() {
    Instruction approval = build(List.of(NATIVE), proofs(), proofs(ED)).get(0);

    assertMalformed(List.of(swapAccounts(approval, 0, 1)), "the first accounts must be native");
    assertMalformed(List.of(swapAccounts(approval, 1, 2)), "instructions sysvar");
    assertMalformed(
        List.of(
            new Instruction(
                approval.program(), approval.accounts().subList(0, 2), approval.data())),
        "instructions sysvar");
    assertMalformed(
        List.of(
            new Instruction(
                approval.program(), approval.accounts().subList(2, 3), Blob.fromHex("0000"))),
        "instructions sysvar");
  }

  @Test
  void nativeAndExternalSignersCannotChangePlaces() {
    assertMalformed(build(List.of(ED), proofs(), proofs()), "the first accounts must be native");
    assertRefused(INVALID_INPUT, () -> checked(NATIVE));
    Instruction inline = build(List.of(), proofs(), proofs(ED)).get(0);
    for (NumberedKey holder : List.of(NATIVE, SESSION)) {
      assertMalformed(List.of(withOnlySigner(inline, holder)), "come first");
    }
    assertRefused(UNKNOWN_SIGNER, () -> verify(List.of(withOnlySigner(inline, PAYER))));
  }

  @Test
  void p256AndWalletProofsHaveNoInlineForm() {
    for (Proof proof : List.of(P256.proof(), PASSKEY.proof(), K1.walletProof())) {
      assertRefused(PRECOMPILE_REQUIRED, () -> build(List.of(), proofs(), List.of(proof)));
    }
    assertRefused(PRECOMPILE_REQUIRED, () -> verify(List.of(checked(P256).get(1))));
  }

  @Test
  void clientDataThatThreeBytesCannotRebuildIsNotWritten() {
    List<Proof> padded = List.of(PASSKEY.proof(PASSKEY.assertion(",\"extra\":1")));

    assertThat(assertRefused(INVALID_INPUT, () -> build(List.of(), padded, proofs())))
        .hasMessageContaining("send the proof as JSON");
  }

  @Test
  void anOffsetIntoAnotherInstructionIsRefused() {
    Map.of(ED, List.of(4, 8, 14), P256, List.of(4, 8, 14), K1, List.of(3, 6, 11))
        .forEach(
            (holder, places) -> {
              List<Instruction> built = checked(holder);
              for (int place : places) {
                Instruction pointing = withByte(built.get(0), place, 1);
                assertMalformed(
                    List.of(
                        holder.equals(K1) ? pointing : withByte(pointing, place + 1, 0),
                        built.get(1)),
                    "another instruction");
              }
            });
  }

  @Test
  void aNativeSignerMustSignTheTransaction() {
    List<Instruction> built = build(List.of(NATIVE), proofs(), proofs());
    SolanaTransaction carrier = sign(built);
    Ed25519Signature payers = carrier.signatures().get(0);

    assertBlames(
        NATIVE.key(),
        INVALID_SIGNATURE,
        () -> verify(CONSENSUS, OPERATION, 0, carrier.with(List.of(payers, payers))));
    assertMalformed(List.of(withOnlySigner(built.get(0), NATIVE)), "that sign the transaction");
  }

  @Test
  void aBadSignatureOfTheFeePayerIsRefused() {
    SolanaTransaction forged =
        sign(checked(ED)).with(List.of(privateKey(1).sign(sign(checked(ED)))));

    assertBlames(PAYER.key(), INVALID_SIGNATURE, () -> verify(CONSENSUS, OPERATION, 0, forged));
  }

  @Test
  void aTransactionThatWasNeverSignedIsRefused() {
    SolanaTransaction unsigned = compile(build(List.of(NATIVE), proofs(), proofs()));

    assertRefused(INVALID_SIGNATURE, () -> verify(CONSENSUS, OPERATION, 0, unsigned));
  }

  /** The fee payer signs again each time, so only the proofs themselves can object. */
  @Test
  void noByteOfAProofCanBeChanged() {
    for (List<Instruction> built :
        List.of(
            build(List.of(), proofs(PASSKEY), proofs(ED)),
            build(List.of(NATIVE), proofs(ED), proofs()),
            checked(K1))) {
      for (int i = 0; i < built.size(); i++) {
        byte[] data = built.get(i).data().toBytes();
        for (int offset = 0; offset < data.length; offset++) {
          boolean padding =
              i == 0
                  && offset == 1
                  && !built.get(0).program().equals(Precompile.SECP256K1.programId());
          List<Instruction> changed = new ArrayList<>(built);
          changed.set(i, withByte(built.get(i), offset, data[offset] ^ 0x20));
          if (!padding) {
            assertThatExceptionOfType(Refusal.class)
                .as("instruction %d, byte %d", i, offset)
                .isThrownBy(() -> verify(changed));
          }
        }
      }
    }
  }

  @Test
  void dataThatEndsEarlyOrGoesOnIsRefused() {
    Instruction approval = build(List.of(NATIVE), proofs(), proofs(ED)).get(0);
    byte[] data = approval.data().toBytes();

    IntStream.rangeClosed(0, data.length + 1)
        .filter(length -> length != data.length)
        .mapToObj(
            length ->
                new Instruction(
                    approval.program(),
                    approval.accounts(),
                    Blob.fromBytes(Arrays.copyOf(data, length))))
        .forEach(changed -> assertMalformed(List.of(changed), "at byte"));
  }

  private static Consensus consensus(int operationsLater) {
    List<Member> members =
        Stream.of(NATIVE, ED, OTHER_ED, K1, OTHER_K1, P256, PASSKEY)
            .map(
                each ->
                    new Member(
                        each.signer(),
                        U64.of((long) each.number() + operationsLater),
                        0,
                        each.equals(PASSKEY)
                            ? new Member.Session(Samples.key(SESSION.number()), SESSION_END)
                            : null))
            .toList();
    return new Consensus(CONSENSUS_KEY, members, List.of(), 1, 0, U64.ZERO, U64.ZERO);
  }

  private static List<Proof> proofs(NumberedKey... holders) {
    return Stream.of(holders).map(NumberedKey::proof).toList();
  }

  private static List<Instruction> checked(NumberedKey... holders) {
    return build(List.of(), proofs(holders), proofs());
  }

  private static List<Instruction> build(
      List<NumberedKey> natives, List<Proof> checked, List<Proof> inline) {
    return SolanaProofs.instructions(
        CONSENSUS, OPERATION, natives.stream().map(NumberedKey::key).toList(), checked, inline);
  }

  private static SolanaTransaction compile(List<Instruction> instructions) {
    return SolanaTransaction.compile(new SolanaAddress(PAYER.key()), instructions, Bytes32.ZERO);
  }

  /** As it arrives: signed by all who are asked to, and read from its bytes. */
  private static SolanaTransaction sign(List<Instruction> instructions) {
    SolanaTransaction unsigned = compile(instructions);
    List<Ed25519Signature> signatures =
        unsigned.signers().stream()
            .flatMap(
                address ->
                    Stream.of(PAYER, NATIVE, SESSION, ED)
                        .filter(each -> each.key().equals(address.bytes()))
                        .limit(1))
            .map(holder -> privateKey(holder.number()).sign(unsigned))
            .toList();
    return SolanaTransaction.fromBytes(unsigned.with(signatures).toBytes());
  }

  private static List<Actor> verify(List<Instruction> instructions) {
    return verify(CONSENSUS, OPERATION, 0, sign(instructions));
  }

  private static List<Actor> verify(
      Consensus consensus, Operation operation, long now, SolanaTransaction carrier) {
    return new ProofChecker(consensus, Set.of(), operation, now, SolanaProofsTest::parseClientData)
        .verify(carrier);
  }

  /** Rebuilt client data always has its members in this order. */
  private static ClientData parseClientData(byte[] json) {
    String[] parts = new String(json, UTF_8).split("\"", -1);
    return new ClientData(parts[3], parts[7], parts[11], parts[14].startsWith(":true"));
  }

  private static void assertActors(List<Actor> actors, NumberedKey... expected) {
    assertThat(actors)
        .map(actor -> actor.member().key() + " " + actor.member().nonce())
        .isEqualTo(
            Stream.of(expected).map(each -> each.key() + " " + (each.number() + 1)).toList());
  }

  private static void assertMalformed(List<Instruction> instructions, String reason) {
    assertThat(assertRefused(INVALID_INPUT, () -> verify(instructions)))
        .hasMessageContaining(reason);
  }

  private static Instruction addressedTo(Bytes32 program, Instruction instruction) {
    return new Instruction(new SolanaAddress(program), instruction.accounts(), instruction.data());
  }

  private static Instruction withByte(Instruction instruction, int offset, int value) {
    byte[] data = instruction.data().toBytes();
    data[offset] = (byte) value;
    return new Instruction(instruction.program(), instruction.accounts(), Blob.fromBytes(data));
  }

  /** Lists the holder in place of the one signer, without asking it to sign the transaction. */
  private static Instruction withOnlySigner(Instruction approval, NumberedKey holder) {
    return new Instruction(
        approval.program(),
        List.of(
            new Instruction.Account(new SolanaAddress(holder.key()), false, false),
            approval.accounts().get(1)),
        approval.data());
  }

  private static Instruction swapAccounts(Instruction instruction, int i, int j) {
    List<Instruction.Account> accounts = new ArrayList<>(instruction.accounts());
    Collections.swap(accounts, i, j);
    return new Instruction(instruction.program(), accounts, instruction.data());
  }
}
