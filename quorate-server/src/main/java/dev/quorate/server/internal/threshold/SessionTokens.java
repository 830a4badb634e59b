package dev.quorate.server.internal.threshold;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.SecretBytes;
import java.text.ParseException;
import java.time.Instant;
import java.util.Date;
import java.util.Optional;

/** A session as a JWT. The store's row decides; the claims let a client see what it holds. */
record SessionTokens(SecretBytes key) {
  String write(String rowId, RelayerKey relayerKey, String sessionId, long expiresAtMs) {
    JWTClaimsSet claims =
        new JWTClaimsSet.Builder()
            .jwtID(rowId)
            .subject(relayerKey.account().value())
            .audience(relayerKey.origin().rpId())
            .expirationTime(Date.from(Instant.ofEpochMilli(expiresAtMs)))
            .claim("relayerKeyId", relayerKey.id().text())
            .claim("sessionId", sessionId)
            .build();
    SignedJWT jwt = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims);
    return key.expose(
        bytes -> {
          try {
            jwt.sign(new MACSigner(bytes));
            return jwt.serialize();
          } catch (JOSEException e) {
            throw new IllegalStateException("every Java platform has HMAC-SHA256", e);
          }
        });
  }

  /** The id of the session's row. */
  String read(String token) {
    return key.<Optional<String>>expose(
            bytes -> {
              try {
                SignedJWT jwt = SignedJWT.parse(token);
                boolean genuine =
                    jwt.getHeader().getAlgorithm().equals(JWSAlgorithm.HS256)
                        && jwt.verify(new MACVerifier(bytes));
                return genuine
                    ? Optional.ofNullable(jwt.getJWTClaimsSet().getJWTID())
                    : Optional.empty();
              } catch (ParseException | JOSEException | RuntimeException malformed) {
                return Optional.empty();
              }
            })
        .orElseThrow(() -> new Refusal(ErrorCode.UNAUTHORIZED, "the session token is not genuine"));
  }
}
