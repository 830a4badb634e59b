package dev.quorate.server.internal.http;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.CallerService;
import io.javalin.http.Context;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;

/** Finds the caller behind a bearer token or, when none is sent, a client certificate. */
record Authenticator(CallerService callers) {
  private static final String BEARER = "Bearer ";

  Caller authenticate(Context context) {
    String header = context.header("Authorization");
    if (header != null) {
      boolean bearer = header.regionMatches(true, 0, BEARER, 0, BEARER.length());
      return Optional.of(header)
          .filter(unused -> bearer)
          .flatMap(value -> callers.byToken(value.substring(BEARER.length()).strip()))
          .orElseThrow(() -> unauthorized("the bearer token is unknown or revoked"));
    }
    if (context.req().getAttribute("jakarta.servlet.request.X509Certificate")
            instanceof X509Certificate[] chain
        && chain.length > 0) {
      requireCurrent(chain[0]);
      return commonName(chain[0])
          .flatMap(callers::byCertificateName)
          .orElseThrow(
              () -> unauthorized("the client certificate names no caller, or a revoked one"));
    }
    throw unauthorized("send a bearer token, or a client certificate from this server's CA");
  }

  // A connection or a resumed TLS session can outlive the certificate that it began with.
  private static void requireCurrent(X509Certificate certificate) {
    try {
      certificate.checkValidity();
    } catch (CertificateException e) {
      throw unauthorized("the client certificate has expired");
    }
  }

  private static Optional<String> commonName(X509Certificate certificate) {
    try {
      List<String> names =
          new LdapName(certificate.getSubjectX500Principal().getName())
              .getRdns().stream()
                  .filter(part -> part.getType().equalsIgnoreCase("CN"))
                  .map(part -> part.getValue().toString())
                  .toList();
      return names.size() == 1 ? Optional.of(names.get(0)) : Optional.empty();
    } catch (InvalidNameException e) {
      return Optional.empty();
    }
  }

  private static Refusal unauthorized(String message) {
    return new Refusal(ErrorCode.UNAUTHORIZED, message);
  }
}
