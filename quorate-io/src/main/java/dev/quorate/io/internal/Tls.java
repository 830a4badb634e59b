package dev.quorate.io.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.jspecify.annotations.Nullable;

/** TLS material from PEM files, for clients and servers alike. */
public final class Tls {
  // The key store lives in memory only; Java insists on a password all the same.
  private static final char[] NO_PASSWORD = new char[0];

  private Tls() {}

  /** A certificate chain and its private key. */
  public record Identity(Path certificateFile, Path keyFile) {
    public static Identity read(Value settings, Path settingsFile) {
      return new Identity(
          settings.get("certificate_file").pathBeside(settingsFile),
          settings.get("key_file").pathBeside(settingsFile));
    }
  }

  /**
   * Builds a context.
   *
   * @param caFile the only authorities to trust, or null for the platform's
   */
  public static SSLContext context(@Nullable Identity identity, @Nullable Path caFile) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          identity == null ? null : keyManagers(identity),
          caFile == null ? null : trustManagers(caFile),
          null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new Refusal(ErrorCode.INVALID_INPUT, "cannot set up TLS: " + e.getMessage(), e);
    }
  }

  public static List<X509Certificate> certificates(Path file) {
    return InputFiles.parse(file, Tls::parseCertificates);
  }

  public static PrivateKey privateKey(Path file) {
    return InputFiles.parse(file, Tls::parsePrivateKey);
  }

  /** The certificate of this key, wherever it stands in its file. */
  public static X509Certificate certificateOf(Identity identity) {
    return chain(identity, privateKey(identity.keyFile())).get(0);
  }

  /** For where the key may be lost: the first certificate that is no authority's. */
  public static X509Certificate leaf(Path file) {
    List<X509Certificate> all = certificates(file);
    return all.stream()
        .filter(each -> each.getBasicConstraints() < 0)
        .findFirst()
        .orElse(all.get(0));
  }

  /** As TLS wants them: the key's own certificate, then each one's issuer, then any others. */
  private static List<X509Certificate> chain(Identity identity, PrivateKey key) {
    List<X509Certificate> rest = new ArrayList<>(certificates(identity.certificateFile()));
    List<X509Certificate> chain = new ArrayList<>();
    Optional<X509Certificate> next =
        rest.stream().filter(each -> belongTogether(key, each.getPublicKey())).findFirst();
    if (next.isEmpty()) {
      throw Refusal.invalid(
          identity.keyFile() + " is not the key of " + identity.certificateFile());
    }
    while (next.isPresent()) {
      chain.add(next.get());
      rest.removeIf(next.get()::equals);
      X500Principal issuer = next.get().getIssuerX500Principal();
      next =
          rest.stream().filter(each -> each.getSubjectX500Principal().equals(issuer)).findFirst();
    }
    chain.addAll(rest);
    return chain;
  }

  private static KeyManager[] keyManagers(Identity identity)
      throws GeneralSecurityException, IOException {
    PrivateKey key = privateKey(identity.keyFile());
    List<X509Certificate> chain = chain(identity, key);
    KeyStore store = emptyStore();
    store.setKeyEntry("self", key, NO_PASSWORD, chain.toArray(X509Certificate[]::new));
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, NO_PASSWORD);
    return factory.getKeyManagers();
  }

  private static TrustManager[] trustManagers(Path caFile)
      throws GeneralSecurityException, IOException {
    KeyStore store = emptyStore();
    for (X509Certificate authority : certificates(caFile)) {
      store.setCertificateEntry("ca" + store.size(), authority);
    }
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static boolean belongTogether(PrivateKey key, PublicKey publicKey) {
    String algorithm =
        switch (publicKey.getAlgorithm()) {
          case "RSA" -> "SHA256withRSA";
          case "EC" -> "SHA256withECDSA";
          default -> publicKey.getAlgorithm();
        };
    try {
      Signature probe = Signature.getInstance(algorithm);
      probe.initSign(key);
      byte[] signature = probe.sign();
      probe.initVerify(publicKey);
      return probe.verify(signature);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }

  private static List<X509Certificate> parseCertificates(byte[] bytes) {
    List<X509Certificate> certificates = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (Pem block : Pem.parseAll(InputFiles.decodeLeniently(bytes))) {
        if (block.label().equals("CERTIFICATE")) {
          certificates.add(
              (X509Certificate)
                  factory.generateCertificate(new ByteArrayInputStream(block.content())));
        }
      }
    } catch (CertificateException e) {
      throw Refusal.invalid("a certificate in it is damaged");
    }
    if (certificates.isEmpty()) {
      throw Refusal.invalid("it holds no PEM certificate");
    }
    return certificates;
  }

  private static PrivateKey parsePrivateKey(byte[] bytes) {
    Pem block =
        Pem.parseAll(InputFiles.decodeLeniently(bytes)).stream()
            .filter(each -> each.label().matches("(EC |RSA )?PRIVATE KEY"))
            .findFirst()
            .orElseThrow(() -> Refusal.invalid("it holds no unencrypted PEM private key"));
    try (PEMParser parser = new PEMParser(new StringReader(block.encode()))) {
      Object parsed = parser.readObject();
      return new JcaPEMKeyConverter()
          .getPrivateKey(
              parsed instanceof PEMKeyPair pair
                  ? pair.getPrivateKeyInfo()
                  : (PrivateKeyInfo) parsed);
    } catch (IOException e) {
      throw Refusal.invalid("the private key in it is damaged");
    }
  }
}
