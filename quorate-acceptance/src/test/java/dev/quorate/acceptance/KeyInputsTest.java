package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.AccountClient;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountKeys;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Hex;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Keys and signers in the forms that people have, through the built program. */
class KeyInputsTest extends ProgramTest {
  private static final String SEED = "11".repeat(32);
  private static final Ed25519PublicKey PUBLIC = publicKeyOf(SEED);
  private static final String ADDRESS = Base58.encode(PUBLIC.toBytes());
  private static final String WALLET_EXPORT = Base58.encode(Hex.decode(SEED + PUBLIC));

  private static final String ETHEREUM_KEY = "0x" + "00".repeat(31) + "01";
  private static final String ETHEREUM_ADDRESS = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";

  @Test
  void aTeamSignsWithWhatItsWalletsExport() throws IOException {
    serveDev();
    write("solana.key", WALLET_EXPORT + "\r\n");
    write("ethereum.key", ETHEREUM_KEY);
    write("named.key", "secp256k1:" + ETHEREUM_KEY);
    assertThat(quorate.run("key public solana.key"))
        .isEqualTo(new Program.Result(0, PUBLIC + "\n", ""));

    create("team", ETHEREUM_ADDRESS).fails(1, "invitation link");
    create("team", "ethereum.key").fails(1, "secp256k1:");
    create("team", "absent.json").fails(1, "no such file");
    assertThat(create("team", WALLET_EXPORT).fails(1, "private key").err())
        .doesNotContain(WALLET_EXPORT);
    create("team", ADDRESS + " --signer named.key").ok();

    assertThat(change("team", "{'set_time_lock': 0}", "ethereum.key").ok().err())
        .doesNotContain("bare bytes");
    String policy =
        "{'create_policy': {'threshold': 1, 'signers': ['%s'], 'spending_limit': {'amount': 1,"
            + " 'period_seconds': 1}}}";
    change("team", policy.formatted(ETHEREUM_ADDRESS), "solana.key").ok();
    change("team", "{'remove_everywhere': '" + ETHEREUM_ADDRESS + "'}", "solana.key").ok();
    assertThat(signersOf("team"))
        .extracting(each -> each.key().toHex())
        .containsExactly(PUBLIC.toHex());
  }

  @Test
  void aPublicKeyIsNoPrivateKeyButWhoeverUsesOneCanLeaveIt() throws IOException {
    serveDev();
    String guessable = publicKeyOf(PUBLIC.toHex()).toHex();
    write("public.hex", PUBLIC.toHex());
    write("public.near", "ed25519:" + ADDRESS);
    write("meant.key", "ed25519-seed:" + ADDRESS);

    quorate.run("key public public.near").fails(1, "anyone could know");
    assertThat(quorate.run("key public public.hex").ok().err()).contains("anyone can sign");
    assertThat(quorate.run("key public meant.key").ok().out()).isEqualTo(guessable + "\n");

    // Made while the server did not know the public key.
    create("old", guessable).ok();
    change("old", "{'add_signer': '" + ADDRESS + "'}", "meant.key").ok();
    assertThat(change("old", "{'remove_signer': '" + guessable + "'}", "public.hex").ok().err())
        .contains("Replace that signer now");
    assertThat(signersOf("old")).hasSize(1);

    change("old", "{'set_time_lock': 0}", "public.hex").fails(1, "a public key of the account");
    create("new", ADDRESS + " --signer " + guessable).fails(1, "anyone could sign");
    quorate.run("key import public.hex --data dev").fails(1, "anyone could sign");

    String held = quorate.run("key generate --data dev").ok().out().strip();
    write("held.hex", held);
    quorate.run("key import held.hex --data dev").fails(1, "made from the public key " + held);
    quorate
        .run("set create 2 --threshold 2 --key %s --key %s --data dev", held, publicKeyOf(held))
        .fails(1, "anyone could sign");
  }

  @Test
  void readsWhatOpenSslAndOpenSshWrite() {
    Program.need("openssl");
    Program.need("ssh-keygen");
    for (String kind :
        List.of(
            "ed25519",
            "EC -pkeyopt ec_paramgen_curve:P-256",
            "EC -pkeyopt ec_paramgen_curve:secp256k1")) {
      shell(
          "openssl genpkey -out k.pem -algorithm "
              + kind
              + " && openssl pkey -in k.pem -pubout -out k.pub");
      assertThat(quorate.run("account signer k.pub").json())
          .isEqualTo(quorate.run("account signer k.pem").json());
    }

    shell("ssh-keygen -q -t ed25519 -N '' -f open && ssh-keygen -q -t ed25519 -N secret -f shut");
    String expected = shell("cut -d' ' -f2 open.pub | base64 -d | tail -c 32 | od -An -v -tx1");
    assertThat(quorate.run("key public open").ok().out()).isEqualToIgnoringWhitespace(expected);
    quorate.run("key public shut").fails(1, "passphrase");
    quorate.run("key public open.pub").fails(1, "SSH public key");
  }

  private String shell(String script) {
    return quorate.exec(List.of("sh", "-c", script)).ok().out();
  }

  private Program.Result create(String name, String signers) {
    String vault = quorate.run("key generate --data dev").ok().out().strip();
    return quorate.run(
        "account create %s --threshold 1 --vault %s --signer %s --data dev",
        name, Base58.encode(Hex.decode(vault)), signers);
  }

  private Program.Result change(String name, String action, String key) throws IOException {
    write("change.json", ("{'settings': [" + action + "]}").replace('\'', '"'));
    return quorate.run("account sync %s change.json --key %s --yes --data dev", name, key);
  }

  private List<Signer> signersOf(String name) {
    return AccountKeys.signers(new AccountClient(devAdmin()).account(name));
  }

  private static Ed25519PublicKey publicKeyOf(String seed) {
    return Ed25519PrivateKey.fromSeed(SecretBytes.consume(Hex.decode(seed))).publicKey();
  }
}
