package dev.quorate.cli.internal.account;

import dev.quorate.client.account.Preview;
import dev.quorate.core.account.internal.Names;
import dev.quorate.core.solana.SolanaAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A simulation's result. Nobody signs it, so it is set apart from the payload's own words. */
final class PreviewWords {
  private static final int MOST_OTHERS = 10;

  private PreviewWords() {}

  /** Every change of the vault's is shown, however many others there are. */
  static String of(Preview preview, Labels labels) {
    SolanaAddress vault = labels.state().account().vaultAddress();
    List<Preview.Change> others =
        preview.changes().stream().filter(change -> !change.owner().equals(vault)).toList();
    List<String> lines = new ArrayList<>();
    preview.error().ifPresent(error -> lines.add("WARNING: it would fail now: " + error));
    Stream.concat(
            preview.changes().stream().filter(change -> change.owner().equals(vault)),
            others.stream().limit(MOST_OTHERS))
        .forEach(change -> lines.add(of(change, labels)));
    if (others.size() > MOST_OTHERS) {
      lines.add("and " + (others.size() - MOST_OTHERS) + " more changes, none of them the vault's");
    }
    lines.addAll(preview.notes());
    return "From the node's simulation, which is not part of what you sign:\n"
        + OperationWords.indented(lines.isEmpty() ? List.of("no balance changes") : lines);
  }

  private static String of(Preview.Change change, Labels labels) {
    return Names.of(labels.state()).party(change.owner())
        + (change.delta().signum() < 0 ? " loses " : " gains ")
        + labels.assets().inWords(change.delta().abs(), change.decimals(), change.mint());
  }
}
