package dev.quorate.server.internal.webhook;

import dev.quorate.core.Refusal;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One {@code [[webhooks]]} entry. Its files are read only by what delivers.
 *
 * @param name all that the store, the log and the metrics know of it
 * @param scopes empty for every scope
 */
public record WebhookSettings(
    String name,
    Supplier<WebhookUrl> url,
    @Nullable Path secretFile,
    @Nullable Path caFile,
    Format format,
    Set<NoticeType> types,
    Set<String> scopes) {
  private static final Set<NoticeType> EVERY_TYPE = Set.of(NoticeType.values());

  /** The entry that {@code serve --dev} makes from its flags. */
  public static WebhookSettings development(WebhookUrl url, Path secretFile, Format format) {
    return new WebhookSettings("dev", () -> url, secretFile, null, format, EVERY_TYPE, Set.of());
  }

  public static List<WebhookSettings> readAll(Value entries, Path configFile) {
    if (!entries.isPresent()) {
      return List.of();
    }
    if (!entries.json().isArray()) {
      throw entries.refuse("start each webhook with [[webhooks]], in double brackets");
    }
    List<WebhookSettings> all = entries.list(entry -> read(entry, configFile));
    Set<String> names = new HashSet<>();
    for (WebhookSettings each : all) {
      if (!names.add(each.name())) {
        throw entries.refuse("two are named " + each.name() + "; each needs a name of its own");
      }
    }
    return all;
  }

  boolean wants(Notice notice) {
    // A restore concerns every scope.
    boolean inScope =
        scopes.isEmpty()
            || notice.type() == NoticeType.STORE_RESTORED
            || (notice.scope() != null && scopes.contains(notice.scope()));
    return inScope && types.contains(notice.type());
  }

  private static WebhookSettings read(Value entry, Path configFile) {
    entry.allowing(
        "name", "url", "url_file", "secret_file", "ca_file", "format", "events", "scopes");
    Format format =
        entry.optional("format", value -> value.choice(Format.class)).orElse(Format.STANDARD);
    Path secretFile = entry.optional("secret_file", value -> file(value, configFile)).orElse(null);
    if (secretFile == null && format == Format.STANDARD) {
      throw entry.refuse(
          "the standard format is signed, so it needs a secret_file; make one with quorate webhook"
              + " secret --out FILE");
    }
    return new WebhookSettings(
        entry.get("name").text(WebhookSettings::requireName),
        url(entry, configFile),
        secretFile,
        entry.optional("ca_file", value -> file(value, configFile)).orElse(null),
        format,
        entry.optional("events", list -> filter(list, WebhookSettings::types)).orElse(EVERY_TYPE),
        entry.optional("scopes", list -> filter(list, WebhookSettings::scope)).orElse(Set.of()));
  }

  private static Supplier<WebhookUrl> url(Value entry, Path configFile) {
    if (entry.get("url").isPresent() == entry.get("url_file").isPresent()) {
      throw entry.refuse("give either url or url_file");
    }
    if (entry.get("url").isPresent()) {
      WebhookUrl url = entry.get("url").text(WebhookUrl::of);
      return () -> url;
    }
    Path file = file(entry.get("url_file"), configFile);
    return () -> InputFiles.parse(file, bytes -> WebhookUrl.of(InputFiles.decode(bytes)));
  }

  private static Path file(Value setting, Path configFile) {
    return setting.check(
        () -> {
          requireNoSecret(setting.text());
          return setting.pathBeside(configFile);
        });
  }

  /** Errors name a missing file, so a secret must not be taken for a file's name. */
  public static void requireNoSecret(String fileName) {
    if (fileName.contains(SigningSecrets.PREFIX) || fileName.matches("(?is).*https?:/.*")) {
      throw Refusal.invalid("expected the name of a file, not the secret or URL that goes in it");
    }
  }

  private static String requireName(String name) {
    if (!name.matches("[a-z0-9][a-z0-9_-]{0,31}")) {
      throw Refusal.invalid("expected 1 to 32 of a-z, 0-9, _ and -, such as finance");
    }
    return name;
  }

  private static <T> Set<T> filter(Value list, Function<String, List<T>> reader) {
    List<List<T>> items = list.list(item -> item.text(text -> reader.apply(text.strip())));
    if (items.isEmpty()) {
      throw list.refuse("an empty list would send nothing; leave it out to send everything");
    }
    return items.stream().flatMap(List::stream).collect(Collectors.toUnmodifiableSet());
  }

  private static List<NoticeType> types(String pattern) {
    List<NoticeType> found =
        Stream.of(NoticeType.values())
            .filter(type -> pattern.equals(type.wireName()) || pattern.equals(groupOf(type)))
            .toList();
    if (found.isEmpty()) {
      throw Refusal.invalid(
          "expected an event such as proposal.waiting, or one of the groups "
              + Stream.of(NoticeType.values())
                  .map(WebhookSettings::groupOf)
                  .distinct()
                  .collect(Collectors.joining(", ")));
    }
    return found;
  }

  private static String groupOf(NoticeType type) {
    return type.wireName().replaceFirst("\\..*", ".*");
  }

  private static List<String> scope(String scope) {
    if (!scope.matches("vault:[\\w.-]{1,64}|token:(0|[1-9][0-9]{0,19})|[A-Z0-9_]{1,64}")) {
      throw Refusal.invalid("expected vault:NAME, token:ID, or a market id in capitals");
    }
    return List.of(scope);
  }
}
