package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.client.account.internal.solana.DraftCheck;
import dev.quorate.client.account.internal.solana.DraftSpec;
import dev.quorate.client.account.internal.solana.VaultReader;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.testbed.internal.LocalChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of tests that read the chain for a vault whose key they hold, with no server. */
abstract class ChainReadingTest {
  static final long SOL = 1_000_000_000;
  static final long TOKEN = 1_000_000;
  static final SolanaAddress TOKEN_2022 = TokenProgram.TOKEN_2022.address();

  private static final SecureRandom RANDOM = new SecureRandom();

  final Ed25519PrivateKey key = Ed25519PrivateKey.generate(RANDOM);
  final SolanaAddress vault = addressOf(key);
  final SolanaAddress payee = newWallet();
  TestChain chain;
  LocalChain local;
  RpcProvider provider;
  AccountState state;
  Instant now = Instant.now();
  SolanaAddress classicMint;
  SolanaAddress plainMint;
  SolanaAddress feeMint;
  private SolanaRpc rpc;

  @BeforeEach
  void openAVault(@TempDir Path temp) throws IOException {
    chain = TestChain.shared();
    local = chain.local();
    classicMint = local.testTokens().get(0);
    plainMint = local.testTokens().get(1);
    feeMint = local.testTokens().get(2);
    provider = new RpcProvider(chain.url);
    Path headers = Files.writeString(temp.resolve("headers"), "X-Token: " + RpcProvider.HEADER_KEY);
    rpc = new SolanaRpc(RpcAddress.of(provider.url()).withHeadersIn(headers));
    state = AccountState.of(account(List.of()));
  }

  @AfterEach
  void stopProvider() {
    if (provider != null) {
      provider.close();
    }
  }

  static SolanaAddress newWallet() {
    return addressOf(Ed25519PrivateKey.generate(RANDOM));
  }

  static SolanaAddress addressOf(Ed25519PrivateKey holder) {
    return new SolanaAddress(Bytes32.fromBytes(holder.publicKey().toBytes()));
  }

  static DraftSpec.Source payment(String amount, Object asset, Object to) {
    return new DraftSpec.Single(
        amount, asset.toString(), to.toString(), Optional.empty(), DecimalMark.AUTO);
  }

  static DraftSpec.Source payout(String csv, Object asset) {
    return new DraftSpec.Payout(
        Blob.fromBytes(csv.getBytes(UTF_8)), Optional.of(asset.toString()), DecimalMark.AUTO);
  }

  static byte[] extension(int type, byte[] data) {
    return new ByteWriter().u16(type).u16(data.length).bytes(data).toBytes();
  }

  static List<Payload.OnSolana> partsOf(Payload payload) {
    return Batches.partsOrWhole(payload).stream().map(Payload.OnSolana.class::cast).toList();
  }

  VaultReader reader() {
    return new VaultReader(Optional.of(rpc), state, now);
  }

  Draft draft(DraftSpec.Source source) {
    return draft(new DraftSpec(source, 0, false));
  }

  /** Every honest draft must pass the client's check. */
  Draft draft(DraftSpec spec) {
    Draft draft = reader().draft(spec);
    DraftCheck.requireAsAsked(draft, spec, state);
    return draft;
  }

  Refusal refusalOf(DraftSpec.Source source) {
    return assertRefused(ErrorCode.INVALID_INPUT, () -> draft(source));
  }

  void name(AddressBook.Kind kind, SolanaAddress address, String name) {
    state = state.withBook(state.book().with(new AddressBook.Entry(kind, address.bytes(), name)));
  }

  /** As policy 1. */
  void addPolicy(PolicyTerms.Rule rule) {
    PolicyTerms terms = new PolicyTerms(rule, signers(), 1, 0, 0, 0);
    state = state.with(account(List.of(new Account.Policy(1, terms, consensus(), U64.ZERO, 0))));
  }

  /** Ten SOL, and a thousand of each token. */
  void fund(SolanaAddress... mints) {
    local.airdrop(vault, 10 * SOL);
    Stream.of(mints).forEach(mint -> local.airdropTokens(vault, mint, 1000 * TOKEN));
    chain.advance(2);
  }

  /** Signs, sends and finalizes each part. */
  void land(Payload payload) {
    SolanaRpc.At<SolanaRpc.Blockhash> latest = chain.rpc.latestBlockhash();
    List<Ed25519Signature> sent = new ArrayList<>();
    for (Payload.OnSolana part : partsOf(payload)) {
      SolanaTransaction unsigned = part.compile(vault, latest.value().hash());
      Ed25519Signature signature = key.sign(unsigned);
      assertThat(chain.rpc.send(unsigned.with(List.of(signature)), latest.slot())).isEmpty();
      sent.add(signature);
    }
    chain.finalizeSent();
    assertThat(sent)
        .map(signature -> local.truthOf(Base58.encode(signature.toBytes())))
        .containsOnly(LocalChain.Truth.LANDED);
  }

  /** A Token-2022 mint like the test token's, with these extensions. */
  SolanaAddress mintWith(byte[]... extensions) {
    ByteWriter data = new ByteWriter().bytes(Arrays.copyOf(chain.dataAt(plainMint), 165)).u8(1);
    Stream.of(extensions).forEach(data::bytes);
    SolanaAddress mint = newWallet();
    local.setAccount(mint, TOKEN_2022, data.toBytes());
    return mint;
  }

  /** Opens the wallet's Token-2022 account, and then rewrites it. */
  SolanaAddress tokenAccount(SolanaAddress wallet, SolanaAddress mint, UnaryOperator<byte[]> edit) {
    SolanaAddress address = local.airdropTokens(wallet, mint, 0);
    chain.advance(2);
    local.setAccount(address, TOKEN_2022, edit.apply(chain.dataAt(address)));
    return address;
  }

  /** Has the provider change the result of each call to a method. */
  void falsify(String method, Consumer<JsonNode> edit) {
    provider.on(
        method,
        (call, upstream) -> {
          JsonNode reply = upstream.apply(call);
          edit.accept(reply.get("result"));
          return reply;
        });
  }

  private Account account(List<Account.Policy> policies) {
    return new Account("treasury", key.publicKey(), 2, consensus(), policies, policies.size());
  }

  private static Consensus consensus() {
    return Accounts.newConsensus(Bytes32.ZERO, signers(), 1, 0);
  }

  private static List<Signer> signers() {
    return List.of(Team.person(Signer.Type.NATIVE, "finance").signer());
  }
}
