package dev.quorate.server.internal.keystore.pkcs11;

import static org.xipki.pkcs11.wrapper.PKCS11Constants.CKR_CRYPTOKI_ALREADY_INITIALIZED;

import dev.quorate.server.internal.keystore.Faults;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.xipki.pkcs11.wrapper.PKCS11Exception;
import org.xipki.pkcs11.wrapper.PKCS11Module;
import org.xipki.pkcs11.wrapper.StaticLogger;

/**
 * The vendors' PKCS#11 libraries. Their state belongs to the whole process, so each is loaded once
 * and never finalised.
 */
final class Libraries {
  // Also keeps them reachable: the wrapper unloads a library when its object is collected.
  private static final Map<Path, PKCS11Module> LOADED = new HashMap<>();

  private Libraries() {}

  /** Initialises on every call, since a library may have reset itself after a fault. */
  static synchronized PKCS11Module initialized(Path library) throws PKCS11Exception {
    PKCS11Module module = LOADED.computeIfAbsent(library, Libraries::load);
    try {
      module.initialize();
    } catch (PKCS11Exception e) {
      if (e.getErrorCode() != CKR_CRYPTOKI_ALREADY_INITIALIZED) {
        throw e;
      }
    }
    return module;
  }

  private static PKCS11Module load(Path library) {
    StaticLogger.setLogger(new WrapperLog());
    try {
      return PKCS11Module.getInstance(library.toString());
    } catch (IOException | UnsatisfiedLinkError e) {
      throw Faults.defect("the PKCS#11 library cannot be loaded", e);
    }
  }
}
