package dev.quorate.acceptance.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.client.near.internal.ActionJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.PackedSigners;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.SolanaProofs;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.account.internal.ProofChecker;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.near.NearDelegate;
import dev.quorate.core.near.NearPublicKey;
import dev.quorate.core.near.internal.Borsh;
import dev.quorate.core.near.internal.BorshReader;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.testing.Fixtures;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.math.ec.ECPoint;

/** Packed signers, payloads with their NEAR actions, and proofs. */
final class AccountTargets {
  private static final Set<Permission> ALL = EnumSet.allOf(Permission.class);
  private static final AccountId ALICE = new AccountId("alice.near");
  private static final Signer NATIVE = Signer.of(Signer.Type.NATIVE, Seeds.key(1), ALL);
  private static final Signer EXTERNAL = Signer.of(Signer.Type.ED25519_EXTERNAL, Seeds.key(2), ALL);
  private static final Signer PASSKEY =
      new Signer(Signer.Type.P256_WEBAUTHN, point("secp256r1", 3), ALL, "example.com");
  private static final Signer P256 =
      new Signer(Signer.Type.P256_NATIVE, point("secp256r1", 4), ALL, "");
  private static final Signer ETHEREUM =
      new Signer(Signer.Type.SECP256K1, point("secp256k1", 5), ALL, "");
  private static final List<Signer> SIGNERS = List.of(NATIVE, EXTERNAL, PASSKEY, P256, ETHEREUM);

  private static final Consensus CONSENSUS =
      new Consensus(
          Fixtures.hash("account"),
          SIGNERS.stream().map(signer -> new Member(signer, U64.ZERO, 0, null)).toList(),
          List.of(),
          1,
          0,
          U64.ZERO,
          U64.ZERO);
  private static final Operation OPERATION = new Operation.CreateProposal(U64.of(1), false);
  private static final Bytes32 DIGEST = OPERATION.digest(CONSENSUS.key(), U64.of(1));
  private static final ProofChecker CHECKER =
      new ProofChecker(CONSENSUS, Set.of(), OPERATION, 0, RequestJson::parseClientData);
  private static final Blob SIGNATURE =
      Blob.fromBytes(Seeds.privateKey(2).sign(DIGEST::toBytes).toBytes());

  private AccountTargets() {}

  static List<Target<?>> all() {
    Member withSession = new Member(PASSKEY, U64.of(3), 7, new Member.Session(Seeds.key(9), 1000));
    return List.of(
        new Target<>(
            "packed-signers",
            List.of(
                PackedSigners.pack(List.of(CONSENSUS.member(NATIVE.key())), 1),
                PackedSigners.pack(CONSENSUS.members(), 2),
                PackedSigners.pack(List.of(withSession), 2)),
            PackedSigners::unpack,
            (input, members) ->
                assertThat(PackedSigners.pack(members, input[3] + 1)).isEqualTo(input)),
        new Target<>(
            "payload",
            payloads().stream().map(Payload::toBytes).toList(),
            Payload::fromBytes,
            (input, payload) -> {
              assertThat(payload.toBytes()).isEqualTo(input);
              payload.inWords().forEach(Target::assertPrintable);
            }),
        Target.stable(
            "near-borsh",
            nearActions().stream().map(List::of).toList(),
            input -> BorshReader.actions(new ByteReader(input, ErrorCode.INVALID_INPUT)),
            actions -> Borsh.actions(new ByteWriter(), actions).toBytes()),
        Target.stable(
            "near-json",
            nearActions(),
            input -> ActionJson.read(Value.parse(input)),
            action -> Seeds.json(ActionJson.write(action))),
        new Target<>(
            "proof",
            List.of(Seeds.tagged(1, SIGNATURE.toBytes())),
            input -> CHECKER.verify(List.of(proofIn(input))),
            // Only one signature was ever made, so to accept another is to accept a forgery.
            (input, actors) -> assertThat(proofIn(input)).isEqualTo(plain(EXTERNAL, SIGNATURE))),
        carriedProofs());
  }

  /** The fee payer signs whatever the fuzzer makes, as anyone may, so that the proofs decide. */
  private static Target<?> carriedProofs() {
    List<Proof> proof = List.of(plain(EXTERNAL, SIGNATURE));
    return new Target<>(
        "carried-proofs",
        Stream.of(
                SolanaProofs.instructions(
                    CONSENSUS, OPERATION, List.of(NATIVE.key()), proof, List.of()),
                SolanaProofs.instructions(CONSENSUS, OPERATION, List.of(), List.of(), proof))
            .map(instructions -> SolanaTargets.signed(instructions).toBytes())
            .toList(),
        input -> {
          SolanaTransaction carrier = SolanaTransaction.fromBytes(input);
          return CHECKER.verify(carrier.with(List.of(Seeds.privateKey(1).sign(carrier))));
        },
        (input, actors) -> {
          assertThat(actors).isNotEmpty();
          for (Actor actor : actors) {
            assertThat(actor.member().signer()).isIn(NATIVE, EXTERNAL);
            assertThat(Hex.encode(input))
                .contains(
                    actor.member().signer().equals(NATIVE) ? DIGEST.toHex() : SIGNATURE.toHex());
          }
        });
  }

  private static Proof proofIn(byte[] input) {
    Signer signer = SIGNERS.get(Seeds.tagOf(input, SIGNERS.size()));
    byte[] rest = Seeds.afterTag(input);
    if (!signer.equals(PASSKEY)) {
      return plain(signer, Blob.fromBytes(rest));
    }
    ByteReader in = new ByteReader(rest, ErrorCode.INVALID_INPUT);
    Blob authenticatorData =
        Blob.fromBytes(
            new ByteWriter()
                .bytes(Bytes32.sha256(Seeds.utf8(signer.rpId())))
                .bytes(in.bytes(5))
                .toBytes());
    return new Proof(
        signer.key(),
        U64.of(1),
        new Proof.WebAuthn(
            authenticatorData,
            Blob.fromBytes(in.bytes(in.u8())),
            Blob.fromBytes(in.bytes(in.u8()))));
  }

  private static Proof plain(Signer signer, Blob signature) {
    return new Proof(signer.key(), U64.of(1), new Proof.Plain(signature));
  }

  private static List<Payload> payloads() {
    List<SolanaAddress> addresses = List.of(Seeds.address(4));
    PolicyTerms.Rule limit =
        new PolicyTerms.SpendingLimit(Seeds.address(3), U64.of(9), 60, addresses);
    PolicyTerms.Rule programs = new PolicyTerms.AllowedPrograms(addresses);
    return List.of(
        new Payload.Solana(SolanaTargets.transfers()),
        new Payload.SolanaWithTables(
            SolanaTargets.transfers(),
            List.of(
                new AddressTable(Seeds.address(5), new TreeMap<>(Map.of(7, Seeds.address(4)))))),
        new Payload.Batch(List.of(new Payload.Solana(SolanaTargets.transfers()))),
        new Payload.Near(ALICE, ALICE, nearActions()),
        new Payload.Statement(Blob.fromBytes(Seeds.utf8("hello"))),
        new Payload.Settings(
            List.of(
                new SettingsAction.AddSigner(PASSKEY),
                new SettingsAction.RemoveSigner(NATIVE.key()),
                new SettingsAction.SetThreshold(2),
                new SettingsAction.SetTimeLock(60),
                new SettingsAction.MigrateToV2(),
                new SettingsAction.SetName(
                    new AddressBook.Entry(AddressBook.Kind.SIGNER, NATIVE.key(), "ops")),
                new SettingsAction.RemoveName(AddressBook.Kind.PAYEE, NATIVE.key()),
                new SettingsAction.CreatePolicy(
                    new PolicyTerms(limit, List.of(ETHEREUM), 1, 0, 0, 0)),
                new SettingsAction.UpdatePolicy(
                    1, new PolicyTerms(programs, List.of(P256), 1, 5, 6, 7)),
                new SettingsAction.RemovePolicy(1))));
  }

  private static List<NearAction> nearActions() {
    NearPublicKey key = NearPublicKey.of(Seeds.key(1));
    NearAction transfer = new NearAction.Transfer(BigInteger.TEN.pow(24));
    return List.of(
        new NearAction.CreateAccount(),
        new NearAction.DeployContract(Seeds.blob(4)),
        new NearAction.FunctionCall(
            "call", Blob.fromBytes(Seeds.utf8("{}")), U64.of(3), BigInteger.ONE),
        transfer,
        new NearAction.Stake(BigInteger.TEN, key),
        NearAction.AddKey.withFullAccess(key),
        new NearAction.AddKey(
            key, U64.ZERO, new NearAction.CallPermission(BigInteger.TEN, ALICE, List.of("call"))),
        new NearAction.DeleteKey(key),
        new NearAction.DeleteAccount(ALICE),
        new NearAction.SignedDelegate(
            new NearDelegate(ALICE, ALICE, List.of(transfer), U64.of(1), U64.of(2), key),
            "ed25519:" + Base58.encode(SIGNATURE.toBytes())),
        new NearAction.DeployGlobalContract(Seeds.blob(4), true),
        new NearAction.UseGlobalContractByHash(DIGEST),
        new NearAction.UseGlobalContractOf(ALICE));
  }

  private static Blob point(String curve, int multiple) {
    ECPoint point =
        CustomNamedCurves.getByName(curve).getG().multiply(BigInteger.valueOf(multiple));
    return Blob.fromBytes(
        curve.equals("secp256k1")
            ? Seeds.afterTag(point.getEncoded(false))
            : point.getEncoded(true));
  }
}
