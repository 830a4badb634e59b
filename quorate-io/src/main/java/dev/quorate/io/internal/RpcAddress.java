package dev.quorate.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.Refusal;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where a chain's RPC node is. Providers put their keys in the host, the path, the query, the user
 * name or a header, so no part of it ever prints.
 */
public final class RpcAddress {
  private static final Pattern HEADER = Pattern.compile("([A-Za-z0-9_-]+)[ \t]*:[ \t]*([ -~]+)");
  // Hiding shorter parts, such as "v2", would only garble the node's words.
  private static final int SHORTEST_KEY = 5;

  private final URI url;
  private final Map<String, String> headers;

  private RpcAddress(URI url, Map<String, String> headers) {
    this.url = url;
    this.headers = headers;
  }

  public static RpcAddress of(String url) {
    URI parsed;
    try {
      parsed = new URI(url.strip());
    } catch (URISyntaxException quotesTheUrl) {
      throw badUrl();
    }
    Hosts.requireUsableName(parsed);
    if (parsed.getHost() == null || parsed.getFragment() != null || parsed.getPort() > 0xFFFF) {
      throw badUrl();
    }
    boolean local = "http".equals(parsed.getScheme()) && Hosts.isLoopback(parsed.getHost());
    if (!local && !"https".equals(parsed.getScheme())) {
      throw Refusal.invalid("an RPC node's URL must be https, unless the node is on loopback");
    }
    String user = parsed.getUserInfo();
    return new RpcAddress(
        parsed,
        user == null
            ? Map.of()
            : Map.of(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8))));
  }

  /** Reads the settings {@code CHAIN_rpc_url} and {@code CHAIN_rpc_headers_file} of a section. */
  public static Optional<RpcAddress> read(Value section, String chain, Path configFile) {
    Value url = section.get(chain + "_rpc_url");
    Value headers = section.get(chain + "_rpc_headers_file");
    if (headers.isPresent()) {
      return Optional.of(url.text(RpcAddress::of).withHeadersIn(headers.pathBeside(configFile)));
    }
    return url.isPresent() ? Optional.of(url.text(RpcAddress::of)) : Optional.empty();
  }

  /** A file with a {@code Name: value} on each line. */
  public RpcAddress withHeadersIn(Path file) {
    return InputFiles.parse(file, bytes -> withHeaders(InputFiles.decode(bytes)));
  }

  HttpRequest.Builder request() {
    HttpRequest.Builder request = HttpRequest.newBuilder(url);
    headers.forEach(request::setHeader);
    return request;
  }

  /** For what the node or the network said, which may quote a key. */
  String hideIn(String text) {
    List<String> parts =
        Stream.concat(
                Stream.of(
                    url.getHost(),
                    url.getRawUserInfo(),
                    url.getUserInfo(),
                    url.getRawPath(),
                    url.getPath(),
                    url.getRawQuery(),
                    url.getQuery()),
                headers.values().stream())
            .filter(Objects::nonNull)
            .flatMap(part -> Stream.concat(Stream.of(part), Stream.of(part.split("[/&=:. ]", -1))))
            .filter(part -> part.length() >= SHORTEST_KEY)
            .sorted(Comparator.comparing(String::length).reversed())
            .toList();
    String hidden = text;
    for (String part : parts) {
      hidden = hidden.replace(part, "***");
    }
    return hidden;
  }

  @Override
  public String toString() {
    return "RpcAddress[redacted]";
  }

  private RpcAddress withHeaders(String text) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    List<String> lines = text.lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isEmpty()) {
        continue;
      }
      Matcher header = HEADER.matcher(lines.get(i));
      if (!header.matches() || !canBeSet(header.group(1))) {
        throw Refusal.invalid(
            "line " + (i + 1) + ": expected a header in ASCII, such as x-api-key: KEY");
      }
      all.put(header.group(1), header.group(2));
    }
    if (text.isBlank()) {
      throw Refusal.invalid("expected a header, such as x-api-key: KEY");
    }
    return new RpcAddress(url, all);
  }

  private static boolean canBeSet(String header) {
    try {
      HttpRequest.newBuilder().header(header, "x");
      return true;
    } catch (IllegalArgumentException reservedByTheClient) {
      return false;
    }
  }

  private static Refusal badUrl() {
    return Refusal.invalid("expected a URL such as https://rpc.example.com/?api-key=KEY");
  }
}
