package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.quorate.client.Endpoint;
import dev.quorate.client.KeyFiles;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.JsonRpc;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.io.internal.Transport;
import dev.quorate.io.internal.Value;
import dev.quorate.testbed.internal.LocalChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * The base of tests of the treasury's commands. A class shares one server, one local chain and
 * three keys, and each test has an account of its own. Slots move only when told, so load cannot
 * make a payment expire.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class TreasuryTest {
  static final String TWO_KEYS = " --key finance.key --key ops.key --yes";

  Path folder;
  Program quorate;
  LocalChain chain;
  Program.Server server;
  String account;
  SolanaAddress vault;

  private int accounts;

  @BeforeAll
  void start(@TempDir Path shared) throws IOException {
    assumeTrue(LocalChain.isInstalled(), LocalChain.NOT_INSTALLED);
    folder = shared;
    quorate = new Program(folder);
    chain = new LocalChain(Duration.ZERO);
    server = quorate.serve("--dev --data dev --port 0 --solana-rpc " + chain.url());
    quorate.run("account keygen finance.key ops.key founder.key stranger.key").ok();
  }

  @AfterAll
  void stop() {
    if (chain != null) {
      quorate.close();
      chain.close();
    }
  }

  @AfterEach
  void mendTheChain() {
    chain.clearFaults();
  }

  /** Of finance, ops and founder, with 100 SOL. */
  void createTreasury(String options) {
    create("--signer finance.key --signer ops.key --signer founder.key " + options).ok();
    airdrop("100 SOL").ok();
  }

  Program.Result create(String options) {
    account = "treasury" + ++accounts;
    Program.Result created = run("create", options);
    if (created.exit() == 0) {
      vault = SolanaAddress.fromBase58(run("show", "--json").json().get("vault_address").asText());
    }
    return created;
  }

  Program.Result airdrop(String what) {
    return quorate.run("chain airdrop %s %s --rpc %s --data dev", account, what, chain.url());
  }

  /** A command on this test's account. */
  Program.Result run(String command, String arguments, Object... values) {
    return quorate.run(
        "account %s %s %s --data dev", command, account, arguments.formatted(values));
  }

  /** The same, for one that waits for the chain: what it sends is finalized meanwhile. */
  Program.Result runToTheEnd(String command, String arguments, Object... values) {
    return runAdvancing(LocalChain.SLOTS_TO_FINALIZE, command, arguments.formatted(values));
  }

  /** Moves the chain on once, when the node has taken all that the command executed. */
  Program.Result runAdvancing(int slots, String command, String arguments) {
    Matcher policy = Pattern.compile("--policy (\\d+)").matcher(arguments);
    String path =
        "/v1/accounts/%s/transactions?limit=100&policy_id=%s"
            .formatted(account, policy.find() ? policy.group(1) : "0");
    Transport admin = Transports.to(admin());
    CompletableFuture<Program.Result> running =
        CompletableFuture.supplyAsync(() -> run(command, "%s", arguments));
    Set<String> finalized = new HashSet<>();
    while (!running.isDone()) {
      JsonNode log = admin.get(path, Value::json);
      List<String> states = log.findValuesAsText("state");
      if (states.contains("SENT")
          && Collections.disjoint(states, List.of("UNSIGNED", "SIGNED"))
          && finalized.addAll(log.findValuesAsText("transaction_id"))) {
        chain.advance(slots);
      }
      LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
    }
    return running.join();
  }

  Endpoint admin() {
    return Endpoint.fromProfile(folder.resolve("dev/admin.toml"));
  }

  long lamportsOf(SolanaAddress wallet) {
    return chain.balanceOf(wallet).bits();
  }

  /** In base units, as the chain has it. */
  long tokensOf(SolanaAddress wallet, SolanaAddress mint) {
    ArrayNode parameters =
        Json.strings(List.of(wallet)).add(Json.object().put("mint", mint.toString()));
    parameters.addObject().put("encoding", "jsonParsed");
    return new JsonRpc("Solana", RpcAddress.of(chain.url().toString()))
        .call("getTokenAccountsByOwner", parameters, Value::json).findValues("amount").stream()
            .mapToLong(JsonNode::asLong)
            .sum();
  }

  void assertNothingWasProposed() {
    assertThat(run("history", "--json").json().get("history")).isEmpty();
  }

  String addressOf(String keyFile) {
    return Base58.encode(KeyFiles.readPrivateKey(folder.resolve(keyFile)).publicKey().toBytes());
  }

  void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  static SolanaAddress newWallet() {
    return new SolanaAddress(
        Bytes32.fromBytes(Ed25519PrivateKey.generate(new SecureRandom()).publicKey().toBytes()));
  }
}
