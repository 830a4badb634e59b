package dev.quorate.client;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Tls;
import dev.quorate.io.internal.Toml;
import dev.quorate.io.internal.Value;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Where a server is, and how to prove who is calling. Immutable. */
public final class Endpoint {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

  private final URI url;
  private final @Nullable SecretBytes token;
  private final @Nullable SSLContext tls;
  private final Duration timeout;

  private Endpoint(
      URI url, @Nullable SecretBytes token, @Nullable SSLContext tls, Duration timeout) {
    this.url = url;
    this.token = token;
    this.tls = tls;
    this.timeout = timeout;
  }

  /**
   * Refuses plain HTTP to anything but loopback: tokens and signer sets would be open to tampering.
   */
  public static Endpoint of(String url) {
    URI parsed;
    try {
      parsed = new URI(url.strip().replaceAll("/+$", ""));
    } catch (URISyntaxException e) {
      throw badUrl();
    }
    Hosts.requireUsableName(parsed);
    if (parsed.getHost() == null
        || parsed.getUserInfo() != null
        || parsed.getQuery() != null
        || parsed.getFragment() != null
        || parsed.getPort() > 0xFFFF) {
      throw badUrl();
    }
    boolean local = "http".equals(parsed.getScheme()) && Hosts.isLoopback(parsed.getHost());
    if (!local && !"https".equals(parsed.getScheme())) {
      throw Refusal.invalid("a server's URL must be https, unless the server is on loopback");
    }
    return new Endpoint(parsed, null, null, DEFAULT_TIMEOUT);
  }

  /** Reads a profile, as {@code quorate init} and {@code quorate caller add} write them. */
  public static Endpoint fromProfile(Path file) {
    return InputFiles.parse(file, bytes -> fromProfile(Toml.parse(bytes), file));
  }

  private static Endpoint fromProfile(Value profile, Path file) {
    profile.allowing("url", "token_file", "ca_file", "certificate_file", "key_file", "timeout_ms");
    Endpoint endpoint = profile.get("url").text(Endpoint::of);
    endpoint =
        profile
            .optional("token_file", v -> v.pathBeside(file))
            .map(endpoint::withTokenFile)
            .orElse(endpoint);
    endpoint =
        profile
            .optional("timeout_ms", v -> Duration.ofMillis(v.integer()))
            .map(endpoint::withTimeout)
            .orElse(endpoint);
    Path caFile = profile.optional("ca_file", v -> v.pathBeside(file)).orElse(null);
    Tls.Identity identity = null;
    if (profile.get("certificate_file").isPresent() || profile.get("key_file").isPresent()) {
      identity = Tls.Identity.read(profile, file);
    }
    return caFile == null && identity == null
        ? endpoint
        : endpoint.withTls(Tls.context(identity, caFile));
  }

  public Endpoint withToken(SecretBytes bearerToken) {
    if (!bearerToken.expose(bytes -> new String(bytes, US_ASCII).matches("[!-~]{1,4096}"))) {
      throw Refusal.invalid("a bearer token is one line of ASCII without spaces");
    }
    return new Endpoint(url, bearerToken, tls, timeout);
  }

  public Endpoint withTokenFile(Path file) {
    return withToken(InputFiles.readSecret(file));
  }

  /** The trusted authorities and, for mTLS, the client's certificate. */
  public Endpoint withTls(SSLContext context) {
    return new Endpoint(url, token, context, timeout);
  }

  /** The limit on each whole call. The default is ten seconds. A batch gets longer. */
  public Endpoint withTimeout(Duration limit) {
    if (limit.toMillis() < 1) {
      throw Refusal.invalid("a time-out must be at least one millisecond");
    }
    return new Endpoint(url, token, tls, limit);
  }

  public URI url() {
    return url;
  }

  public Optional<SecretBytes> token() {
    return Optional.ofNullable(token);
  }

  public Optional<SSLContext> tls() {
    return Optional.ofNullable(tls);
  }

  public Duration timeout() {
    return timeout;
  }

  @Override
  public String toString() {
    return url.toString();
  }

  private static Refusal badUrl() {
    return Refusal.invalid(
        "expected a URL such as https://host:8740, with no password or query in it");
  }
}
