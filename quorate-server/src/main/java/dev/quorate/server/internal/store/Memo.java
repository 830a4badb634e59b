package dev.quorate.server.internal.store;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Remembers a costly function of public values, such as the parsing of a stored record. The
 * function sees nothing but its argument, so an answer is never stale.
 */
public final class Memo<K, V> {
  private static final int MOST = 1024;

  private final Map<K, V> answers = new ConcurrentHashMap<>();
  private final Function<K, V> function;

  public Memo(Function<K, V> function) {
    this.function = function;
  }

  public V of(K argument) {
    if (answers.size() > MOST) {
      answers.clear();
    }
    return answers.computeIfAbsent(argument, function);
  }
}
