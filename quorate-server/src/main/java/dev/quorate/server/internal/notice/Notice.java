package dev.quorate.server.internal.notice;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.internal.Printable;
import dev.quorate.io.internal.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened, and that people may want to be told.
 *
 * @param scope the vault, market or token that it is about; null if it is about the server
 * @param summary a sentence of the server's own, with checked names and numbers but no free text
 * @param words the details, line by line, which may hold what users and nodes wrote
 * @param page where the console shows it, as what follows {@code #/}
 * @param facts the same for programs
 */
public record Notice(
    NoticeType type,
    @Nullable String scope,
    String summary,
    List<String> words,
    @Nullable String page,
    ObjectNode facts) {
  /** Further lines of words are left out. */
  public static final int MAX_LINES = 20;

  private static final int MAX_LINE = 500;

  /** With no details, about the server as a whole. */
  public static Notice of(NoticeType type, String summary, ObjectNode facts) {
    return new Notice(type, null, summary, List.of(), null, facts);
  }

  /** What is stored until it is delivered. Its size is bounded, and it hides no character. */
  public ObjectNode toJson() {
    ObjectNode data = Json.object().put("summary", summary).put("scope", scope);
    data.set("words", Json.strings(shortWords()));
    data.setAll(facts);
    return Json.object().put("type", type.wireName()).put("page", page).set("data", data);
  }

  private List<String> shortWords() {
    List<String> lines = new ArrayList<>();
    // Twice, because escapes make a line longer after it has been cut.
    words.stream()
        .limit(MAX_LINES)
        .forEach(line -> lines.add(Printable.of(Printable.of(line, MAX_LINE), MAX_LINE)));
    if (words.size() > MAX_LINES) {
      lines.add("... and " + (words.size() - MAX_LINES) + " more, not shown here");
    }
    return lines;
  }
}
