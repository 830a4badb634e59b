package dev.quorate.server.internal.keystore.pkcs11;

import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKF_USER_PIN_COUNT_LOW;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKS_RW_USER_FUNCTIONS;
import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKU_USER;

import com.sun.jna.NativeLibrary;
import dev.quorate.testbed.internal.SoftHsmFolder;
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

  private final Path folder;
  private final SoftHsmFolder files;
  private final PKCS11Module module;

  interface Action<T> {
    T on(Session session) throws PKCS11Exception;
  }

  public SoftHsm(Path folder) throws Exception {
    assumeTrue(SoftHsmFolder.isInstalled(), SoftHsmFolder.NOT_INSTALLED);
    this.folder = folder;
    this.files = SoftHsmFolder.create(folder, PIN);
    addToken();
    // Java has no way of its own to change its environment.
    files
        .environment()
        .forEach(
            (name, value) ->
                NativeLibrary.getInstance("c")
                    .getFunction("setenv")
                    .invokeInt(new Object[] {name, value, 1}));
    this.module = Libraries.initialized(SoftHsmFolder.LIBRARY);
    changePin(FIRST_PIN, PIN);
  }

  public String section() {
    return files.section() + "pool_size = 3\n";
  }

  public Path pinFile() {
    return files.pinFile();
  }

  /** Ends every session, handle and login, as a power cut would. */
  public void restart() throws PKCS11Exception {
    module.finalize(null);
    module.initialize();
  }

  public void unplug() throws IOException, PKCS11Exception {
    Files.move(files.tokens(), folder.resolve("away"));
    Files.createDirectory(files.tokens());
    restart();
  }

  public void plugIn() throws IOException, PKCS11Exception {
    Files.move(folder.resolve("away"), files.tokens(), StandardCopyOption.REPLACE_EXISTING);
    restart();
  }

  @Override
  public void close() throws PKCS11Exception {
    module.finalize(null);
  }

  void addToken() {
    files.addToken(FIRST_PIN);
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
}
