package dev.quorate.server.internal.http;

import static dev.quorate.server.internal.testing.Fixtures.BTC;
import static dev.quorate.server.internal.testing.Fixtures.NEXT_SET;
import static dev.quorate.server.internal.testing.Fixtures.SET;
import static dev.quorate.server.internal.testing.Fixtures.content;
import static dev.quorate.server.internal.testing.Fixtures.twoOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ChainContext;
import dev.quorate.client.account.Prover;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.client.oracle.SignRequest;
import dev.quorate.client.oracle.internal.MarketJson;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.client.oracle.internal.SignerSetJson;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.Commitment;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.QuorateServer;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.setup.DevelopmentSetup;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.EnrolledUser;
import dev.quorate.server.internal.testing.FleetVariables;
import dev.quorate.server.internal.testing.Guest;
import dev.quorate.server.internal.testing.GuestWallet;
import dev.quorate.server.internal.testing.Minters;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.Proxy;
import dev.quorate.server.internal.testing.RelayerWire;
import dev.quorate.server.internal.testing.ServerTest;
import dev.quorate.testbed.internal.LocalChain;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Holds the OpenAPI document to the routes, and to what they really take and return. */
class OpenApiTest extends ServerTest {
  private static final Set<String> CALLED_APART =
      Set.of("metrics", "account.balances", "account.draft", "account.preview");

  private final Set<String> exercised = new TreeSet<>();
  private Minters minters;
  private Node node;
  private Api api;
  private JsonNode document;

  @BeforeEach
  void start() {
    minters = new Minters(temp);
    node =
        node(
            plan -> {
              plan.hostWitnesses();
              plan.mint = minters.settings(3);
              plan.relayer = EnrolledUser.SITE;
              plan.accounts = true;
              plan.editConfig = plan.editConfig.andThen(text -> text + Guest.SECTION)::apply;
            });
    node.enrol(twoOf(SET, node.generateKeys(3)));
    api = new Api(node.caller("everything", Role.values()));
    document = api.get("/openapi.json").ok().json();
  }

  @Test
  void listsExactlyTheRoutesWithTheirRoles() {
    List<String> documented = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : document.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        Set<String> roles =
            new TreeSet<>(Value.of(operation.getValue()).get("x-roles").list(Value::text));
        documented.add(
            String.join(
                " ",
                operation.getKey(),
                path.getKey(),
                operation.getValue().get("operationId").asText(),
                roles.toString()));
      }
    }

    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(operations(), fleetRoutes().stream())
                .map(
                    route ->
                        String.join(
                            " ",
                            method(route),
                            route.path(),
                            route.action(),
                            route.roles().equals(Route.ANY_ROLE)
                                ? "[any]"
                                : route.roles().stream()
                                    .map(Role::toString)
                                    .sorted()
                                    .toList()
                                    .toString()))
                .toList());
    document
        .findValuesAsText("$ref")
        .forEach(ref -> assertThat(document.at(ref.substring(1)).isObject()).as(ref).isTrue());
  }

  @Test
  void everyOperationTakesAndReturnsWhatIsDocumented() {
    List<Ed25519PublicKey> fresh = node.generateKeys(3);
    BundleContent content = content(BTC, epoch(-3), 1);
    JsonNode signed =
        call(
            "sign",
            Json.compact(SignJson.write(SignRequest.of(content, SET).withSequence(U64.of(1)))));
    Bundle bundle =
        new Bundle(
            content, SET, U64.of(1), SignJson.readApprovals(Value.of(signed).get("signatures")));
    call("epoch.open", "");
    call(
        "epoch.commit",
        "{'commit_hash':'%s','signer_set_id':1,'sequence':1}"
            .formatted(Commitment.hashOf(content.hash(), Bytes32.ZERO)));
    call(
        "epoch.reveal",
        "{'salt':'%s','bundle':'%s'}".formatted(Bytes32.ZERO, Hex.encode(bundle.toBytes())));
    call("epoch.finalize", "");
    call(
        "set.create",
        Json.compact(SignerSetJson.writeDefinition(twoOf(NEXT_SET, fresh.subList(0, 2)))));
    call(
        "set.amend",
        "{'add_pubkeys':['%s'],'min_signatures':3,'delay_ms':1}".formatted(fresh.get(2)));
    call("set.cancel_amendment", "");
    call("set.raise_floor", "{'floor':'5','market_id':'BTC_USD','epoch_id':1}");
    call(
        "market.create",
        "{'market_id':'NEW','signer_set_id':1,'epoch_window_ms':1000,'rules':{'max_items':2}}");
    call("market.set_rules", Json.compact(MarketJson.write(MarketRules.DEFAULTS)));
    call("market.rotate", "{'signer_set_id':2,'delay_ms':1,'transition_ms':1}");
    Stream.of("cancel_rotation", "activate", "pause", "resume", "deprecate", "archive")
        .forEach(verb -> call("market." + verb, ""));
    api.post("/v1/markets/ETH_USD/pause", "").ok();
    call("set.emergency_rotate", "{'replacement_id':2}");
    call("set.deprecate", "");
    call("witness.advance", Json.compact(call("audit.verify", "").get("checkpoint")));
    call("witness.keep", "{'number':'1','page':'abc'}");
    call("witness.page", "");
    call("mint.load_tokens", InputFiles.parse(minters.tokensFile(), InputFiles::decode));
    call("mint.upgrade", "{'block_version':4}");
    call(
        "mint.config_tx",
        "{'chain_id':'test','protobuf':'%s'}"
            .formatted(Hex.encode(minters.config(9, 5, 5).toProtobuf())));
    call(
        "mint.tx",
        "{'chain_id':'test','protobuf':'%s'}".formatted(Hex.encode(minters.mint(5).toProtobuf())));
    callTheRelayer();
    callAnAccount();
    callForAPerson();

    JsonNode refusal = api.post("/v1/sign", "{}").refused(ErrorCode.INVALID_INPUT).json();
    operations()
        .filter(route -> route.isRead() && !CALLED_APART.contains(route.action()))
        .forEach(route -> call(route.action(), ""));

    assertFits(document.at("/components/schemas/Refusal"), refusal);
    assertThat(api.get("/metrics").ok().text())
        .contains(
            "quorate_signatures_total{signer_set_id=\"1\"} 3.0",
            "quorate_refusals_total{action=\"sign\",code=\"invalid_input\"} 1.0",
            "quorate_store_commits_total");
    assertThat(operations())
        .extracting(Route::action)
        .filteredOn(action -> !exercised.contains(action))
        .containsExactlyInAnyOrderElementsOf(CALLED_APART);
  }

  @Test
  void soDoTheOperationsThatNeedASolanaNode() {
    assumeTrue(LocalChain.isInstalled(), LocalChain.NOT_INSTALLED);
    LocalChain chain = closeLater(new LocalChain(Duration.ZERO));
    String section = "\n[accounts]\nsolana_rpc_url = \"" + chain.url() + "\"\n";
    node =
        node(
            plan -> {
              plan.accounts = true;
              plan.editConfig = text -> text.replace("\n[accounts]\n", section);
            });
    api = new Api(node.admin());
    String signer = "{'type':'NATIVE','public_key':'%s'}".formatted(node.generateKeys(1).get(0));
    JsonNode account =
        call("account.create", "{'name':'1','threshold':1,'signers':[" + signer + "]}");
    SolanaAddress vault = AccountJson.read(Value.of(account)).vaultAddress();
    SolanaAddress mint = chain.testTokens().get(2);
    chain.airdrop(vault, 1_000_000_000);
    chain.airdropTokens(vault, mint, 2_000_000);
    SolanaAddress payee = vault.derive().address();
    String options = "'policy_id':0,'allow_program_address':true";

    assertThat(call("account.balances", "").get("balances")).hasSize(2);
    JsonNode paid =
        call(
            "account.draft",
            "{%s,'payment':{'amount':'1','asset':'%s','to':'%s','memo':'a','decimal_mark':'.'}}"
                .formatted(options, mint, payee));
    JsonNode tooMuch =
        call(
            "account.draft",
            "{%s,'payout':{'file':'%s','asset':'SOL','decimal_mark':','}}"
                .formatted(
                    options, Base64.getEncoder().encodeToString((payee + ";5").getBytes(UTF_8))));
    assertThat(
            call("account.preview", "{'payload':%s}".formatted(paid.get("payload"))).get("changes"))
        .hasSize(3);
    assertThat(
            call("account.preview", "{'payload':%s}".formatted(tooMuch.get("payload")))
                .has("error"))
        .isTrue();
  }

  /** Every route but the CORS preflight and the console's files, which only browsers ask for. */
  private Stream<Route> operations() {
    return node.server().routes().stream()
        .filter(route -> !Set.of("threshold.preflight", "console.file").contains(route.action()));
  }

  /** FleetRoutesTest checks their traffic. */
  private List<Route> fleetRoutes() {
    List<Proxy> cosigners =
        List.of(closeLater(new Proxy(node.admin())), closeLater(new Proxy(node.admin())));
    Path folder = temp.resolve("coordinator");
    DevelopmentSetup.prepare(folder, 0, clock);
    Config config = Config.development(folder, 0, FleetVariables.coordinator("dkg", 2, cosigners));
    QuorateServer coordinator = closeLater(QuorateServer.start(config, clock));
    Node cosigner =
        node(
            plan -> {
              plan.tls = true;
              plan.agent = false;
              plan.ledger = false;
              plan.variables = FleetVariables.cosigner(1);
            });
    return Stream.of(coordinator, cosigner.server())
        .flatMap(server -> server.routes().stream())
        .filter(route -> route.action().startsWith("fleet."))
        .toList();
  }

  private void callTheRelayer() {
    EnrolledUser alice = EnrolledUser.at(node);
    RelayerWire wire = alice.wire();
    String token =
        call("threshold.token", "{'account_id':'alice.near','kind':'recovery'}")
            .get("token")
            .asText();
    step("challenge", wire.forAccount().put("intentDigestB64u", wire.intent("link")));
    JsonNode added =
        step("register", wire.register(new SoftwarePasskey(EnrolledUser.ORIGIN), token));
    step("link", wire.link());
    step("keygen", wire.keygen(alice.share(), "1"));
    String[] session =
        RelayerWire.bearer(step("session", wire.session("jwt", wire.policy())).get("jwt").asText());
    step("authorize", wire.authorizeByPasskey());
    RelayerWire.Rounds rounds =
        wire.rounds(
            step(
                "authorize",
                wire.authorize(EnrolledUser.MESSAGE).put("wholeBatch", true),
                session));
    step("authorize_retry", rounds.retry());
    step("sign_finalize", rounds.answer(step("sign_init", rounds.init())));
    call("threshold.logout", "", session);
    step("retire", wire.retire());
    call("threshold.revoke_sessions", "");
    call(
        "threshold.passkey_status",
        "{'credential_id':%s,'enabled':false}".formatted(added.get("credentialId")));
  }

  private void callAnAccount() {
    Ed25519PrivateKey key = Ed25519PrivateKey.generate(new SecureRandom());
    SecretBytes p256 = SecretBytes.random(32, new SecureRandom());
    Signer external = Prover.signerOf(Signer.Type.P256_NATIVE, p256, Permission.ALL);
    Account account =
        AccountJson.read(
            Value.of(
                call(
                    "account.create",
                    "{'name':'1','vault':'%s','threshold':1,'signers':[%s]}"
                        .formatted(
                            node.generateKeys(1).get(0),
                            Json.compact(AccountJson.write(external))))));
    Payload payment =
        new Payload.Solana(
            List.of(
                Transfer.ofSol(
                    account.vaultAddress(), new SolanaAddress(Bytes32.ZERO), U64.of(1))));
    PolicyTerms limit =
        new PolicyTerms(
            new PolicyTerms.SpendingLimit(null, U64.of(1), 60, List.of()),
            List.of(external),
            1,
            0,
            0,
            0);
    Operation.Buffer buffer = new Operation.Buffer(external.key(), 0, payment.hash());
    for (Operation operation :
        List.of(
            new Operation.Sync(U64.of(1), payment),
            new Operation.Sync(
                U64.of(2), new Payload.Settings(List.of(new SettingsAction.CreatePolicy(limit)))),
            new Operation.CreateSessionKey(
                external.key(), new Member.Session(key.publicKey(), clock.millis() / 1000 + 60)),
            new Operation.CreateBuffer(buffer, payment.toBytes().length),
            new Operation.ExtendBuffer(buffer, Blob.fromBytes(payment.toBytes())),
            new Operation.CreateFromBuffer(buffer, U64.of(3)),
            new Operation.CreateProposal(U64.of(3), false),
            new Operation.Vote(U64.of(3), payment, Operation.Choice.APPROVE))) {
      AccountRequest request =
          AccountRequest.of("1", 0, operation)
              .with(new ChainContext(Bytes32.ZERO, null))
              .signedBy(Prover.p256(p256), account);
      call("account.warnings", Json.compact(RequestJson.write(request)));
      JsonNode reply = call("account.operate", Json.compact(RequestJson.write(request)));
      account = AccountJson.read(Value.of(reply).get("account"));
    }
    call("account.execution", "{'policy_id':0}");
  }

  private void callForAPerson() {
    Guest guest = new Guest();
    String invitation =
        call("people.invite", "{'name':'ada','roles':['reader'],'markets':[]}")
            .get("invitation")
            .asText();
    call("people.offer", "{'invitation':'%s'}".formatted(invitation));
    call("people.join", Json.compact(guest.join(invitation)));
    String nonce = call("people.challenge", "").get("nonce").asText();
    String token = call("people.log_in", Json.compact(guest.logIn(nonce))).get("token").asText();
    call("people.me", "", RelayerWire.bearer(token));
    call("people.log_out", "");
    callForWallets();
  }

  private void callForWallets() {
    GuestWallet first = new GuestWallet(GuestWallet.Chain.ETHEREUM, "first");
    GuestWallet second = new GuestWallet(GuestWallet.Chain.SOLANA, "second");
    String invite = "{'name':'ops','roles':['submitter'],'scopes':['*']}";
    call("people.invite", invite);
    call("people.invitations", "");
    call("people.withdraw", "{'name':'ops'}");
    String invitation = call("people.invite", invite).get("invitation").asText();
    JsonNode challenge = call("people.challenge", "");
    call(
        "people.join_with_key",
        "{'invitation':'%s','nonce':%s,'proof':%s}"
            .formatted(
                invitation,
                challenge.get("nonce"),
                first.prove("Join Quorate as ops.", challenge)));
    challenge = call("people.challenge", "");
    JsonNode logIn =
        first.prove("Log in to Quorate.", challenge).set("nonce", challenge.get("nonce"));
    String[] bearer =
        RelayerWire.bearer(
            call("people.log_in_with_wallet", Json.compact(logIn)).get("token").asText());
    challenge = call("people.challenge", "");
    String link = "Let wallet " + second.address() + " log in to Quorate as ops.";
    call(
        "people.link_wallet",
        "{'nonce':%s,'wallet':%s,'confirmation':%s}"
            .formatted(
                challenge.get("nonce"),
                second.prove(link, challenge).get("wallet"),
                first.prove(link, challenge)),
        bearer);
    challenge = call("people.challenge", "");
    String unlink = "Stop wallet " + first.address() + " from logging in to Quorate as ops.";
    call(
        "people.unlink_wallet",
        "{'nonce':%s,'address':'%s','confirmation':%s}"
            .formatted(challenge.get("nonce"), first.address(), second.prove(unlink, challenge)),
        bearer);
    call("people.revoke", "{'name':'ops'}");
  }

  private JsonNode step(String name, JsonNode body, String... headers) {
    return call("threshold." + name, Json.compact(body), headers);
  }

  private JsonNode call(String action, String quotedBody, String... headers) {
    Route route =
        node.server().routes().stream()
            .filter(each -> each.action().equals(action))
            .findFirst()
            .orElseThrow();
    JsonNode operation = document.get("paths").get(route.path()).get(method(route));
    String body = quotedBody.replace('\'', '"');
    assertThat(operation.has("requestBody")).as(action).isEqualTo(!body.isEmpty());
    if (!body.isEmpty()) {
      assertFits(operation.at("/requestBody/content/application~1json/schema"), Json.parse(body));
    }
    String path =
        route
            .path()
            .replace("{market_id}", "BTC_USD")
            .replace("{account_id}", EnrolledUser.ALICE.value())
            .replace("{epoch_id}", epoch(-3).toString())
            .replaceAll("\\{\\w+}", "1");
    JsonNode reply = api.send(route.method().name(), path, body, headers).ok().json();
    assertFits(operation.at("/responses/200/content/application~1json/schema"), reply);
    exercised.add(action);
    return reply;
  }

  /** Stricter than the document, which lets replies grow: an undocumented field fails here. */
  private void assertFits(JsonNode schema, JsonNode value) {
    ObjectNode whole =
        schema.<ObjectNode>deepCopy().set("components", document.get("components").deepCopy());
    whole
        .at("/components/schemas")
        .forEach(
            each -> {
              if (each.has("properties")) {
                ((ObjectNode) each).put("additionalProperties", false);
              }
            });
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(whole)
                .validate(value))
        .as(value.toString())
        .isEmpty();
  }

  private static String method(Route route) {
    return route.method().name().toLowerCase(Locale.ROOT);
  }
}
