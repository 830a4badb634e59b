package dev.quorate.acceptance.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A committed list of promises, and the rules by which today's code is held to it. */
record Baseline(Path file) {
  static final String RECORD_FLAG = "quorate.recordApi";

  /** Fails on a break, even when recording: a record can only grow. */
  void hold(Surface current, boolean record) throws IOException {
    SortedSet<String> recorded =
        new TreeSet<>(Files.exists(file) ? Files.readAllLines(file) : List.of());
    Set<String> knownOwners = recorded.stream().map(Surface::ownerOf).collect(Collectors.toSet());
    List<String> added = current.lines().stream().filter(line -> !recorded.contains(line)).toList();

    List<String> breaks = new ArrayList<>();
    recorded.stream()
        .filter(line -> !current.lines().contains(line) && !Surface.isDemand(line))
        .forEach(line -> breaks.add("gone: " + line));
    added.stream()
        .filter(line -> Surface.isDemand(line) && knownOwners.contains(Surface.ownerOf(line)))
        .forEach(line -> breaks.add("new demand: " + line));
    if (!breaks.isEmpty()) {
      throw new AssertionError(
          "This is a break of what %s promises. Keep the old form, and add the new one beside it.%n%s"
              .formatted(file.getFileName(), String.join("\n", breaks)));
    }
    if (added.isEmpty()) {
      return;
    }
    if (!record) {
      throw new AssertionError(
          "This is public, and not in %s. If it is meant to last, record it: mvn verify -Dtest=ApiBaselineTest -Dsurefire.failIfNoSpecifiedTests=false -D%s%n%s"
              .formatted(file.getFileName(), RECORD_FLAG, String.join("\n", added)));
    }
    recorded.addAll(added);
    Files.writeString(file, String.join("\n", recorded) + "\n");
  }
}
