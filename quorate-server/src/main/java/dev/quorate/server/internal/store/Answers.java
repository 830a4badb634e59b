package dev.quorate.server.internal.store;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What queries have answered within one transaction, until it may have changed that. */
final class Answers {
  private static final Pattern TARGET =
      Pattern.compile("(?:INSERT INTO|UPDATE|DELETE FROM) (\\w+)\\s");

  // No trigger or foreign key writes to a second table. The empty name is part of every query.
  private static final Memo<String, String> TABLE_CHANGED =
      new Memo<>(
          statement -> {
            Matcher target = TARGET.matcher(statement);
            return target.lookingAt() ? target.group(1) : "";
          });

  private final Map<Question, List<?>> known = new HashMap<>();

  record Question(String query, Function<Row, ?> reader, List<Object> values) {}

  List<?> to(Question question, Supplier<List<?>> ask) {
    return known.computeIfAbsent(question, unused -> List.copyOf(ask.get()));
  }

  void forgetWhatIsChangedBy(String statement) {
    String table = TABLE_CHANGED.of(statement);
    known.keySet().removeIf(question -> question.query.contains(table));
  }

  void forgetAll() {
    known.clear();
  }
}
