package dev.quorate.server.internal.keystore.pkcs11;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKF_USER_PIN_COUNT_LOW;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKS_RW_USER_FUNCTIONS;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKU_USER;

import com.sun.jna.NativeLibrary;
import dev.quorate.client.internal.Toml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.xipki.pkcs11.wrapper.PKCS11Exception;
import org.xipki.pkcs11.wrapper.PKCS11Module;
import org.xipki.pkcs11.wrapper.Session;
import org.xipki.pkcs11.wrapper.Token;

/** A SoftHSM 2 token in a temporary folder, and what its owner can do behind Quorate's back. */
public final class SoftHsm implements AutoCloseable {
  static final String PIN = "pin-ñ-73519";

  private static final String FIRST_PIN = "1234";
  private static final Path LIBRARY = Path.of("/usr/lib/softhsm/libsofthsm2.so");
  private static final Path TOOL = Path.of("/usr/bin/softhsm2-util");

  private final Path folder;
  private final PKCS11Module module;

  interface Action<T> {
    T on(Session session) throws PKCS11Exception;
  }

  public SoftHsm(Path folder) throws Exception {
    assumeTrue(Files.exists(LIBRARY) && Files.exists(TOOL), "needs SoftHSM 2 (Debian's softhsm2)");
    this.folder = folder;
    Files.createDirectories(folder.resolve("tokens"));
    Files.writeString(config(), "directories.tokendir = " + folder.resolve("tokens") + "\n");
    Files.writeString(pinFile(), PIN + "\n");
    addToken();
    // SoftHSM takes its settings from the environment alone, which Java cannot change.
    NativeLibrary.getInstance("c")
        .getFunction("setenv")
        .invokeInt(new Object[] {"SOFTHSM2_CONF", config().toString(), 1});
    this.module = Libraries.initialized(LIBRARY);
    changePin(FIRST_PIN, PIN);
  }

  public String section() {
    return "[keys.pkcs11]\nlibrary = %s\ntoken_label = 'quorate'\npin_file = %s\npool_size = 3\n"
        .formatted(Toml.quote(LIBRARY), Toml.quote(pinFile()));
  }

  public Path pinFile() {
    return folder.resolve("pin");
  }

  /** Ends every session, handle and login, as a power cut would. */
  public void restart() throws PKCS11Exception {
    module.finalize(null);
    module.initialize();
  }

  public void unplug() throws IOException, PKCS11Exception {
    Files.move(folder.resolve("tokens"), folder.resolve("away"));
    Files.createDirectory(folder.resolve("tokens"));
    restart();
  }

  public void plugIn() throws IOException, PKCS11Exception {
    Files.move(
        folder.resolve("away"), folder.resolve("tokens"), StandardCopyOption.REPLACE_EXISTING);
    restart();
  }

  @Override
  public void close() throws PKCS11Exception {
    module.finalize(null);
  }

  void addToken() throws IOException, InterruptedException {
    ProcessBuilder tool =
        new ProcessBuilder(
            TOOL.toString(),
            "--init-token",
            "--free",
            "--label",
            "quorate",
            "--so-pin",
            "87654321",
            "--pin",
            FIRST_PIN);
    tool.environment().put("SOFTHSM2_CONF", config().toString());
    Process process = tool.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  void closeAllSessions() throws Exception {
    module.getPKCS11Module().C_CloseAllSessions(token().getTokenID());
  }

  void finalizeLibrary() throws PKCS11Exception {
    module.finalize(null);
  }

  void changePin(String from, String to) throws PKCS11Exception {
    Session session = token().openSession(true);
    session.setPIN(from.toCharArray(), to.toCharArray());
    session.closeSession();
  }

  /** Whether the latest login was a failed one. */
  boolean sawWrongPin() throws PKCS11Exception {
    return (token().getTokenInfo().getFlags() & CKF_USER_PIN_COUNT_LOW) != 0;
  }

  <T> T asUser(Action<T> action) throws PKCS11Exception {
    Session session = token().openSession(true);
    try {
      if (session.getSessionInfo().getState() != CKS_RW_USER_FUNCTIONS) {
        session.login(CKU_USER, PIN.toCharArray());
      }
      return action.on(session);
    } finally {
      session.closeSession();
    }
  }

  private Token token() throws PKCS11Exception {
    // SoftHSM lists its empty slot last.
    return module.getSlotList(true)[0].getToken();
  }

  private Path config() {
    return folder.resolve("softhsm2.conf");
  }
}
