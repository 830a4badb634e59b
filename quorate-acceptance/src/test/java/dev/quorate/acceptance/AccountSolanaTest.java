package dev.quorate.acceptance;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.Endpoint;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Prover;
import dev.quorate.client.threshold.Passkey;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.SolanaProofs;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.internal.Precompile;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.setup.LocalFleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What smart accounts sign and build, judged by Solana's runtime (LiteSVM). */
class AccountSolanaTest extends ProgramTest {
  private static final String NAME = "treasury";
  private static final String RP_ID = "localhost";
  private static final SolanaAddress PAYEE = new SolanaAddress(hash("payee"));
  private static final SolanaAddress MINT = new SolanaAddress(hash("mint"));
  private static final long FUNDS = 2_000_000_000;
  private static final long PAID = 1_500_000_000;
  private static final long FEE = 5000;
  private static final Operation NOTE =
      new Operation.Sync(U64.of(1), new Payload.Statement(Blob.fromHex("6869")));

  private record Holder(Signer signer, Prover prover) {}

  @Test
  void aProposalThatTheCommandsExecuteMovesLamportsAndTokensOnce() throws IOException {
    String blockhash = blockhash();
    serveDev();
    String vault = createAccount("--data dev", "");
    write(
        "pay.json",
        """
        {"solana": [
          {"transfer": {"to": "%s", "lamports": %d}},
          {"token_transfer": {"to": "%s", "mint": "%s", "amount": 250, "decimals": 2}}]}
        """
            .formatted(PAYEE, PAID, PAYEE, MINT));

    assertThat(
            quorate
                .run("account propose treasury pay.json --key a.key --yes --data dev")
                .ok()
                .err())
        .contains("Pay 1.5 SOL to " + PAYEE, "Pay 2.5 of token " + MINT);
    quorate.run("account vote treasury 1 approve --key a.key --yes --data dev").ok();
    String signed =
        bytesIn(
            quorate.run(
                "account execute treasury 1 --key a.key --yes --blockhash %s --data dev --json",
                blockhash));

    ObjectNode scenario =
        scenario(vault, List.of(changed(Blob.fromHex(signed)).toHex(), signed, signed));
    scenario
        .putObject("token")
        .put("mint", MINT.toString())
        .put("decimals", 2)
        .putObject("holders")
        .put(vault, 1000)
        .put(PAYEE.toString(), 0);
    JsonNode after = replay(scenario);
    assertThat(outcomes(after))
        .satisfiesExactly(
            altered -> assertThat(altered).contains("SignatureFailure"),
            first -> assertThat(first).isEqualTo("ok"),
            again -> assertThat(again).contains("AlreadyProcessed"));
    assertPaid(after, vault);
    assertThat(after.get("tokens").get(vault).asLong()).isEqualTo(750);
    assertThat(after.get("tokens").get(PAYEE.toString()).asLong()).isEqualTo(250);
  }

  @Test
  void aFleetKeyAsVaultMovesLamportsAndSignsOnce() throws IOException {
    String blockhash = blockhash();
    LocalFleet fleet = new LocalFleet(temp.resolve("fleet"), 2, 2);
    fleet.create(true, id -> Hosts.freeLoopbackPort(), Clock.systemUTC(), UnaryOperator.identity());
    Files.writeString(fleet.coordinatorConfig(), "[accounts]\n", StandardOpenOption.APPEND);
    for (Path config :
        List.of(fleet.cosignerConfig(1), fleet.cosignerConfig(2), fleet.coordinatorConfig())) {
      quorate.serve("--config " + temp.relativize(config));
    }
    String at = "--data fleet/coordinator";
    String vault = createAccount(at, "--store fleet ");
    write(
        "pay.json",
        "{\"solana\": [{\"transfer\": {\"to\": \"%s\", \"lamports\": %d}}]}"
            .formatted(PAYEE, PAID));

    String signed =
        bytesIn(
            quorate.run(
                "account sync treasury pay.json --key a.key --yes --blockhash %s %s --json",
                blockhash, at));

    JsonNode after = replay(scenario(vault, List.of(signed)));
    assertThat(outcomes(after)).containsExactly("ok");
    assertPaid(after, vault);
    AccountClient client =
        new AccountClient(Endpoint.fromProfile(temp.resolve("fleet/coordinator/admin.toml")));
    assertThat(client.execution(NAME, 0, U64.of(1)).bytes().toHex()).isEqualTo(signed);
  }

  @Test
  void theRuntimeTakesEachPrecompileInstructionAndRefusesAChangedByte() throws IOException {
    Bytes32 blockhash = Bytes32.fromBytes(Base58.decode(blockhash()));
    List<String> valid = new ArrayList<>();
    List<String> changed = new ArrayList<>();
    for (List<Holder> team :
        List.of(
            List.of(ed25519(1), ed25519(2), ed25519(3)),
            List.of(secp256k1(1), wallet(2), secp256k1(3)),
            List.of(p256(1), passkey(), p256(3)))) {
      for (List<Holder> signers : List.of(team.subList(0, 1), team.subList(1, 2), team)) {
        Consensus consensus = Accounts.newConsensus(hash("consensus"), signersOf(signers), 1, 0);
        Instruction precompile =
            SolanaProofs.instructions(
                    consensus, NOTE, List.of(), prove(consensus, signers), List.of())
                .get(0);
        valid.add(Hex.encode(sign(List.of(precompile), blockhash).toBytes()));
        changesOf(precompile)
            .forEach(each -> changed.add(Hex.encode(sign(List.of(each), blockhash).toBytes())));
      }
    }

    List<String> outcomes =
        outcomes(
            replay(
                scenario(
                    payer().toString(), Stream.concat(valid.stream(), changed.stream()).toList())));

    assertThat(outcomes.subList(0, valid.size())).hasSize(9).containsOnly("ok");
    // Solana's PrecompileError 0, 1 and 2: a bad key, recovery id or signature.
    assertThat(outcomes.subList(valid.size(), outcomes.size()))
        .hasSize(45)
        .allSatisfy(
            outcome ->
                assertThat(outcome).containsPattern("InstructionError\\(0, Custom\\([012]\\)\\)"));
  }

  @Test
  void theServerTakesNativePrecompileAndInlineProofsInOneTransaction() throws IOException {
    serveDev();
    AccountClient client = new AccountClient(devAdmin());
    Signer own = Signer.of(Signer.Type.NATIVE, key(0).publicKey(), Permission.ALL);
    List<Holder> checked = List.of(passkey(), p256(1));
    List<Holder> inline = List.of(secp256k1(2), ed25519(3));
    List<Signer> signers =
        Stream.of(List.of(own), signersOf(checked), signersOf(inline))
            .flatMap(List::stream)
            .toList();
    Account account =
        client.create(
            NAME,
            Ed25519PublicKey.fromHex(generateKey("--data dev")),
            2,
            signers,
            5,
            Duration.ZERO);
    Consensus consensus = account.settings();
    BiFunction<List<Bytes32>, List<Holder>, SolanaTransaction> carrier =
        (natives, inlined) ->
            sign(
                SolanaProofs.instructions(
                    consensus, NOTE, natives, prove(consensus, checked), prove(consensus, inlined)),
                Bytes32.ZERO);
    AccountRequest request = AccountRequest.of(NAME, 0, NOTE);
    SolanaTransaction complete = carrier.apply(List.of(own.key()), inline);

    assertRefused(
        ErrorCode.INVALID_SIGNATURE,
        () -> client.send(request.carriedBy(complete.with(List.of(key(9).sign(complete))))));
    assertRefused(
        ErrorCode.QUORUM_NOT_MET,
        () -> client.send(request.carriedBy(carrier.apply(List.of(), inline))));
    assertThatThrownBy(
            () ->
                client.send(
                    request.carriedBy(
                        carrier.apply(List.of(own.key(), own.key()), inline.subList(0, 1)))))
        .isInstanceOf(Refusal.class);
    assertThat(client.account(NAME)).isEqualTo(account);

    write("request.json", request.carriedBy(complete).toJson());
    write("a.key", hash("key 0").toHex());
    quorate
        .run("account submit request.json --key a.key --yes --data dev")
        .fails(2, "Solana transaction");
    assertThat(quorate.run("account submit request.json --data dev").ok().out())
        .contains("Transaction 1 is EXECUTED");
    assertThat(client.account(NAME).settings().members())
        .map(Member::nonce)
        .containsOnly(U64.of(1));
    assertRefused(ErrorCode.INVALID_SIGNATURE, () -> client.send(request.carriedBy(complete)));
  }

  /** With the one signer a.key. Returns the vault's address. */
  private String createAccount(String at, String store) throws IOException {
    write("a.key", hash("key 0").toHex());
    write("a.json", quorate.run("account signer a.key").ok().out());
    return quorate
        .run(
            "account create treasury --vault %s --threshold 1 --signer a.json %s --json",
            generateKey(store + at), at)
        .json()
        .get("vault_address")
        .asText();
  }

  private String generateKey(String options) {
    return quorate.run("key generate %s", options).ok().out().strip();
  }

  private static String bytesIn(Program.Result result) {
    return result.json().get("execution").get("bytes").asText();
  }

  private static void assertPaid(JsonNode after, String vault) {
    assertThat(after.get("lamports").get(PAYEE.toString()).asLong()).isEqualTo(PAID);
    assertThat(after.get("lamports").get(vault).asLong()).isEqualTo(FUNDS - PAID - FEE);
  }

  private static ObjectNode scenario(String funded, List<String> transactions) {
    ObjectNode scenario = Json.object().set("transactions", Json.strings(transactions));
    scenario.putObject("wallets").put(funded, FUNDS).put(PAYEE.toString(), 0);
    return scenario;
  }

  /** Every fresh runtime starts with the same one. */
  private String blockhash() {
    return runtime().get("blockhash").asText();
  }

  private JsonNode replay(JsonNode scenario) throws IOException {
    write("scenario.json", Json.compact(scenario));
    return runtime("scenario.json");
  }

  private JsonNode runtime(String... arguments) {
    Program.need("node");
    Path interop = Program.ROOT.resolve("interop");
    assumeTrue(Files.isDirectory(interop.resolve("node_modules")), "run npm ci in interop/ first");
    return quorate
        .exec(
            Stream.concat(
                    Stream.of("node", interop.resolve("test/support/svm-replay.js").toString()),
                    Stream.of(arguments))
                .toList())
        .json();
  }

  private static List<String> outcomes(JsonNode report) {
    return Value.of(report.get("outcomes")).list(Value::text);
  }

  /** For each signature: one bit changed in it, in its key, and in its message. */
  private static Stream<Instruction> changesOf(Instruction instruction) {
    Precompile precompile = Precompile.of(instruction.program()).orElseThrow();
    List<Precompile.Entry> entries = precompile.read(instruction.data());
    return entries.stream()
        .flatMap(
            entry ->
                Stream.of(
                        new Precompile.Entry(
                            changed(entry.key()), entry.signature(), entry.message()),
                        new Precompile.Entry(
                            entry.key(), changed(entry.signature()), entry.message()),
                        new Precompile.Entry(
                            entry.key(), entry.signature(), changed(entry.message())))
                    .map(
                        bad ->
                            precompile.instruction(
                                entries.stream()
                                    .map(each -> each.equals(entry) ? bad : each)
                                    .toList())));
  }

  private static Blob changed(Blob original) {
    byte[] bytes = original.toBytes();
    bytes[bytes.length - 1] ^= 1;
    return Blob.fromBytes(bytes);
  }

  private static SolanaTransaction sign(List<Instruction> instructions, Bytes32 blockhash) {
    SolanaTransaction unsigned = SolanaTransaction.compile(payer(), instructions, blockhash);
    return unsigned.with(List.of(key(0).sign(unsigned)));
  }

  private static List<Proof> prove(Consensus consensus, List<Holder> holders) {
    Bytes32 digest = NOTE.digest(consensus.key(), U64.of(1));
    return holders.stream()
        .map(each -> new Proof(each.signer().key(), U64.of(1), each.prover().prove(digest)))
        .toList();
  }

  private static List<Signer> signersOf(List<Holder> holders) {
    return holders.stream().map(Holder::signer).toList();
  }

  private static Holder ed25519(int number) {
    return new Holder(
        Signer.of(Signer.Type.ED25519_EXTERNAL, key(number).publicKey(), Permission.ALL),
        Prover.ed25519(key(number)));
  }

  private static Holder p256(int number) {
    return new Holder(
        Prover.signerOf(Signer.Type.P256_NATIVE, secret(number), Permission.ALL),
        Prover.p256(secret(number)));
  }

  private static Holder secp256k1(int number) {
    return new Holder(
        Prover.signerOf(Signer.Type.SECP256K1, secret(number), Permission.ALL),
        Prover.secp256k1(secret(number)));
  }

  /** Signs as personal_sign does, with a recovery id of 27 or 28. */
  private static Holder wallet(int number) {
    Signer signer = secp256k1(number).signer();
    return new Holder(
        signer,
        Prover.of(
            signer.key(),
            digest -> {
              Bytes32 hash = Ecdsa.keccak256(Proof.Eip191.messageFor(digest));
              byte[] raw = Ecdsa.SECP256K1.sign(secret(number), hash);
              boolean even =
                  Arrays.equals(
                      Ecdsa.SECP256K1.recover(hash, raw, 0).orElseThrow(),
                      Ecdsa.SECP256K1.publicKey(secret(number), false));
              return new Proof.Eip191(
                  Blob.fromBytes(new ByteWriter().bytes(raw).u8(even ? 27 : 28).toBytes()));
            }));
  }

  /** Its signatures are DER, which the runtime does not take as they are. */
  private static Holder passkey() {
    SoftwarePasskey passkey =
        new SoftwarePasskey("http://localhost") {
          @Override
          protected String clientData(String type, Bytes32 challenge) {
            return super.clientData(type, challenge).replace("}", ",\"crossOrigin\":false}");
          }
        };
    Signer signer =
        new Signer(Signer.Type.P256_WEBAUTHN, passkey.compressedPublicKey(), Permission.ALL, RP_ID);
    return new Holder(
        signer,
        Prover.of(
            signer.key(),
            digest -> {
              Passkey.Assertion made =
                  passkey.get(RP_ID, null, digest, Blob.fromBytes(new byte[0]));
              return new Proof.WebAuthn(
                  made.authenticatorData(), made.clientDataJson(), made.signature());
            }));
  }

  private static SolanaAddress payer() {
    return new SolanaAddress(Bytes32.fromBytes(key(0).publicKey().toBytes()));
  }

  private static Ed25519PrivateKey key(int number) {
    return Ed25519PrivateKey.fromSeed(secret(number));
  }

  private static SecretBytes secret(int number) {
    return SecretBytes.consume(hash("key " + number).toBytes());
  }

  private static Bytes32 hash(String text) {
    return Bytes32.sha256(text.getBytes(UTF_8));
  }
}
