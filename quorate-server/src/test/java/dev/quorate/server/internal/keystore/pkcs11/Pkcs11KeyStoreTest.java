package dev.quorate.server.internal.keystore.pkcs11;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKA_ALWAYS_SENSITIVE;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKA_LOCAL;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKA_NEVER_EXTRACTABLE;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKA_PRIVATE;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKA_VALUE;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKF_USER_PIN_COUNT_LOW;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKF_USER_PIN_FINAL_TRY;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKF_USER_PIN_LOCKED;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKK_EC;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKK_EC_EDWARDS;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKM_EC_EDWARDS_KEY_PAIR_GEN;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKM_EC_KEY_PAIR_GEN;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.internal.Hex;
import dev.quorate.server.internal.keystore.KeyStore;
import dev.quorate.server.internal.keystore.KeyStoreContract;
import dev.quorate.server.internal.keystore.StoredKey;
import java.io.IOException;
import java.nio.file.Files;
import java.security.SecureRandom;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xipki.pkcs11.wrapper.AttributeVector;
import org.xipki.pkcs11.wrapper.KeyPairTemplate;
import org.xipki.pkcs11.wrapper.Mechanism;
import org.xipki.pkcs11.wrapper.PKCS11Exception;
import org.xipki.pkcs11.wrapper.PKCS11KeyPair;

class Pkcs11KeyStoreTest extends KeyStoreContract {
  private static final byte[] ID = {0x0a, 0x0b};

  private SoftHsm hsm;

  @BeforeEach
  void startToken() throws Exception {
    hsm = new SoftHsm(temp.resolve("hsm"));
  }

  @Override
  protected void stopBackEnd() throws PKCS11Exception {
    if (hsm != null) {
      hsm.close();
    }
  }

  @Override
  protected String section() {
    return hsm.section();
  }

  @Override
  protected void destroy(StoredKey key) throws PKCS11Exception {
    hsm.asUser(
        session -> {
          for (long handle : session.findObjectsSingle(new AttributeVector().id(idOf(key)), 2)) {
            session.destroyObject(handle);
          }
          return null;
        });
  }

  private static byte[] idOf(StoredKey key) {
    return KeyId.parse(key.reference()).toBytes();
  }

  private static KeyPairTemplate template(long type, String curve) {
    KeyPairTemplate template =
        new KeyPairTemplate(type).id(ID).labels("theirs").token(true).signVerify(true);
    template.publicKey().ecParams(Hex.decode(curve));
    template.privateKey().sensitive(true).extractable(false);
    return template;
  }

  private static KeyPairTemplate ed25519() {
    // The curve by its name, as pkcs11-tool gives it.
    return template(CKK_EC_EDWARDS, "130c" + Hex.encode("edwards25519".getBytes(US_ASCII)));
  }

  private PKCS11KeyPair make(long mechanism, KeyPairTemplate template) throws PKCS11Exception {
    return hsm.asUser(session -> session.generateKeyPair(new Mechanism(mechanism), template));
  }

  private PKCS11KeyPair make(KeyPairTemplate template) throws PKCS11Exception {
    return make(CKM_EC_EDWARDS_KEY_PAIR_GEN, template);
  }

  private void assertNotAdopted(String reason) throws IOException {
    KeyStore store = open();
    assertThat(assertRefused(ErrorCode.INVALID_KEY, () -> store.adopt("label:theirs")))
        .hasMessageContaining(reason);
  }

  @Test
  void aKeyIsBornInTheTokenAndCanNeitherBeReadNorMadeExtractable() throws Exception {
    StoredKey key = open().generate();

    hsm.asUser(
        session -> {
          long handle =
              session.findObjectsSingle(AttributeVector.newPrivateKey().id(idOf(key)), 1)[0];
          AttributeVector found =
              session.getAttrValues(
                  handle, CKA_LOCAL, CKA_PRIVATE, CKA_ALWAYS_SENSITIVE, CKA_NEVER_EXTRACTABLE);
          assertThat(
                  List.of(
                      found.local(),
                      found.private_(),
                      found.alwaysSensitive(),
                      found.neverExtractable()))
              .containsOnly(true);
          assertThat(session.getAttrValues(handle, CKA_VALUE).value()).isNull();
          assertThatThrownBy(
                  () -> session.setAttributeValues(handle, new AttributeVector().extractable(true)))
              .hasMessageContaining("CKR_ATTRIBUTE_READ_ONLY");
          return null;
        });
  }

  @Test
  void importIsRefusedWithTheReason() throws IOException {
    KeyStore store = open();
    Ed25519PrivateKey outsider = Ed25519PrivateKey.generate(new SecureRandom());

    assertThat(assertRefused(ErrorCode.INVALID_INPUT, () -> store.importKey(outsider)))
        .hasMessageContainingAll("outside the token", "key generate");
  }

  @Test
  void adoptsByLabelOrIdAndRecordsTheId() throws Exception {
    make(ed25519());
    KeyStore store = open();

    StoredKey key = store.adopt("label:theirs");

    assertThat(key.reference()).isEqualTo("id:0a0b");
    assertThat(store.adopt("id:0A0B")).isEqualTo(key);
    assertSigns(store, key);
    assertRefused(ErrorCode.MISSING_KEY, () -> store.adopt("label:nobody's"));
    assertRefused(ErrorCode.INVALID_INPUT, () -> store.adopt("id:"));
    make(ed25519());
    assertNotAdopted("more than one");
  }

  @ParameterizedTest
  @CsvSource({"true,true", "false,false"})
  void anExtractableOrReadableKeyIsNotAdopted(boolean sensitive, boolean extractable)
      throws Exception {
    KeyPairTemplate template = ed25519();
    template.privateKey().sensitive(sensitive).extractable(extractable);
    make(template);

    assertNotAdopted("can be extracted");
  }

  @Test
  void aKeyThatWasOnceExtractableIsNotAdopted() throws Exception {
    KeyPairTemplate template = ed25519();
    template.privateKey().extractable(true);
    hsm.asUser(
        session -> {
          long handle =
              session
                  .generateKeyPair(new Mechanism(CKM_EC_EDWARDS_KEY_PAIR_GEN), template)
                  .getPrivateKey();
          session.setAttributeValues(handle, new AttributeVector().extractable(false));
          return null;
        });

    assertNotAdopted("a copy may exist");
  }

  @Test
  void aP256KeyIsNotAdopted() throws Exception {
    make(CKM_EC_KEY_PAIR_GEN, template(CKK_EC, "06082a8648ce3d030107"));

    assertNotAdopted("not an Ed25519 key");
  }

  @Test
  void anEd448KeyIsNotAdopted() throws Exception {
    make(template(CKK_EC_EDWARDS, "06032b6571"));

    assertNotAdopted("not an Ed25519 key");
  }

  @Test
  void recoversFromEachWayOfLosingSessionsAndHandles() throws Exception {
    KeyStore store = open();
    StoredKey key = store.generate();
    AutoCloseable logOut =
        () ->
            hsm.asUser(
                session -> {
                  session.logout();
                  return null;
                });

    for (AutoCloseable loss :
        List.<AutoCloseable>of(hsm::closeAllSessions, hsm::restart, hsm::finalizeLibrary, logOut)) {
      loss.close();
      store.requireUsable(key);
      loss.close();
      assertThat(together(8, i -> key.publicKey().hasSigned(MESSAGE, store.sign(key, MESSAGE))))
          .containsOnly(true);
    }
  }

  @Test
  void aKeyReplacedWhileTheSessionsWereLostIsNotUsed() throws Exception {
    make(ed25519());
    KeyStore store = open();
    StoredKey key = store.adopt("label:theirs");
    assertSigns(store, key);

    hsm.restart();
    destroy(key);
    make(ed25519());

    assertThat(assertDefect(() -> store.sign(key, MESSAGE))).hasMessageContaining("another key");
  }

  @Test
  void anAbsentTokenIsAnOutageThatEndsWhenItReturns() throws Exception {
    KeyStore store = open();
    StoredKey key = store.generate();

    hsm.unplug();
    assertOutage(() -> store.sign(key, MESSAGE));
    assertOutage(() -> store.requireUsable(key));

    hsm.plugIn();
    assertSigns(store, key);
  }

  @Test
  void aWrongPinIsTriedOnceUntilTheFileChangesAndIsNeverShown() throws Exception {
    KeyStore store = open();
    StoredKey key = store.generate();
    Files.writeString(hsm.pinFile(), "wrong-48213");
    hsm.restart();

    Refusal first = assertDefect(() -> store.sign(key, MESSAGE));
    assertThat(hsm.sawWrongPin()).isTrue();
    // A good login clears the token's flag, so a second bad one would show.
    hsm.asUser(session -> null);
    Files.writeString(hsm.pinFile(), "wrong-48213\n");
    together(8, i -> assertDefect(() -> store.requireUsable(key)));

    assertThat(hsm.sawWrongPin()).isFalse();
    assertThat(logged(first)).contains("CKR_PIN_INCORRECT").doesNotContain("48213", SoftHsm.PIN);
    Files.writeString(hsm.pinFile(), SoftHsm.PIN);
    assertSigns(store, key);
  }

  @Test
  void theLastTryOfAPinIsNeverSpent() {
    PinFile.requireTriesToSpare(CKF_USER_PIN_COUNT_LOW);

    assertDefect(() -> PinFile.requireTriesToSpare(CKF_USER_PIN_FINAL_TRY));
    assertDefect(() -> PinFile.requireTriesToSpare(CKF_USER_PIN_LOCKED));
  }

  @Test
  void twoTokensWithTheLabelAreRefused() throws Exception {
    hsm.addToken();
    hsm.restart();

    assertThat(assertDefect(open()::generate)).hasMessageContaining("ambiguous");
  }

  @Test
  void aMissingLibraryOrPinFileIsADefectThatShowsCallersNoPath() throws IOException {
    KeyStore noLibrary = open(section().replaceFirst("library = .*", "library = 'absent.so'"));
    Files.delete(hsm.pinFile());

    for (KeyStore store : List.of(noLibrary, open())) {
      Refusal refusal = assertDefect(store::generate);
      assertThat(refusal.getMessage()).doesNotContain(temp.toString());
      assertThat(logged(refusal)).contains(temp.toString());
    }
  }
}
