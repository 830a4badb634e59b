package dev.quorate.server.internal.setup;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Pem;
import dev.quorate.io.internal.Tls;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;

/** A certificate authority on P-256 for one installation, kept as ca.crt and ca.key in a folder. */
public record PrivateCa(Path folder, Clock clock) {
  private static final Duration CA_LIFE = Duration.ofDays(3650);
  private static final Duration LEAF_LIFE = Duration.ofDays(397);
  private static final Duration CLOCK_SKEW = Duration.ofHours(1);

  @FunctionalInterface
  private interface Extensions {
    void addTo(X509v3CertificateBuilder builder) throws IOException, GeneralSecurityException;
  }

  public Path certificateFile() {
    return folder.resolve("ca.crt");
  }

  private Path keyFile() {
    return folder.resolve("ca.key");
  }

  private X509Certificate authority() {
    return Tls.certificateOf(new Tls.Identity(certificateFile(), keyFile()));
  }

  public void create() {
    DurableFiles.createFolder(folder);
    KeyPair pair = newKeyPair();
    X500Name name = name("Quorate CA " + UUID.randomUUID());
    Pem certificate =
        certify(
            name,
            pair.getPrivate(),
            name,
            pair.getPublic(),
            CA_LIFE,
            builder -> {
              builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(0));
              builder.addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign));
            });
    DurableFiles.create(keyFile(), toPem(pair.getPrivate()));
    DurableFiles.create(certificateFile(), certificate.encode());
  }

  public void issueServer(List<String> hosts, Tls.Identity files) {
    GeneralName[] names =
        hosts.stream()
            .map(
                host ->
                    new GeneralName(
                        IPAddress.isValid(host) ? GeneralName.iPAddress : GeneralName.dNSName,
                        host))
            .toArray(GeneralName[]::new);
    issue(
        "Quorate server",
        KeyPurposeId.id_kp_serverAuth,
        files,
        builder ->
            builder.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names)));
  }

  public void issueClient(String callerName, Tls.Identity files) {
    issue(callerName, KeyPurposeId.id_kp_clientAuth, files, builder -> {});
  }

  /** Replaces a certificate of this CA with one of the same names, and returns its expiry. */
  public Instant renew(Tls.Identity files) {
    X509Certificate old = Tls.leaf(files.certificateFile());
    try {
      old.verify(authority().getPublicKey());
      Collection<List<?>> hosts = old.getSubjectAlternativeNames();
      if (hosts == null) {
        issueClient(old.getSubjectX500Principal().getName().substring("CN=".length()), files);
      } else {
        issueServer(
            hosts.stream().map(typeAndName -> String.valueOf(typeAndName.get(1))).toList(), files);
      }
    } catch (GeneralSecurityException e) {
      throw Refusal.invalid(
          files.certificateFile()
              + " is not from this installation's CA; renew it where it was issued");
    }
    return Tls.leaf(files.certificateFile()).getNotAfter().toInstant();
  }

  private void issue(String commonName, KeyPurposeId purpose, Tls.Identity files, Extensions more) {
    X509Certificate authority = authority();
    KeyPair pair = newKeyPair();
    Pem certificate =
        certify(
            X500Name.getInstance(authority.getSubjectX500Principal().getEncoded()),
            Tls.privateKey(keyFile()),
            name(commonName),
            pair.getPublic(),
            LEAF_LIFE,
            builder -> {
              builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(false));
              builder.addExtension(
                  Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature));
              builder.addExtension(
                  Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purpose));
              builder.addExtension(
                  Extension.authorityKeyIdentifier,
                  false,
                  new JcaX509ExtensionUtils()
                      .createAuthorityKeyIdentifier(authority.getPublicKey()));
              more.addTo(builder);
            });
    DurableFiles.replace(files.keyFile(), toPem(pair.getPrivate()));
    DurableFiles.replace(files.certificateFile(), certificate.encode());
  }

  private Pem certify(
      X500Name issuer,
      PrivateKey issuerKey,
      X500Name subject,
      PublicKey key,
      Duration life,
      Extensions extensions) {
    Instant now = clock.instant();
    BigInteger serial = new BigInteger(127, new SecureRandom()).setBit(126);
    X509v3CertificateBuilder builder =
        new JcaX509v3CertificateBuilder(
            issuer,
            serial,
            Date.from(now.minus(CLOCK_SKEW)),
            Date.from(now.plus(life)),
            subject,
            key);
    try {
      builder.addExtension(
          Extension.subjectKeyIdentifier,
          false,
          new JcaX509ExtensionUtils().createSubjectKeyIdentifier(key));
      extensions.addTo(builder);
      return new Pem(
          "CERTIFICATE",
          builder
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(issuerKey))
              .getEncoded());
    } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
      throw new Refusal(ErrorCode.INVALID_STATE, "cannot issue a certificate with " + keyFile(), e);
    }
  }

  private static KeyPair newKeyPair() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no P-256", e);
    }
  }

  private static X500Name name(String commonName) {
    return new X500NameBuilder().addRDN(BCStyle.CN, commonName).build();
  }

  private static String toPem(PrivateKey key) {
    return new Pem("PRIVATE KEY", key.getEncoded()).encode();
  }
}
