package dev.quorate.server.internal.keystore;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import dev.quorate.server.internal.store.Progress;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Encrypts shares under a new secret. It is safe to interrupt: both secrets are on disk before any
 * share changes, neither file is ever altered, and each share is under one or the other.
 *
 * @param batch how many shares change in one transaction
 */
public record Resealing(Store store, Recorder recorder, int batch) {
  private static final String ACTION = "secret.reseal";

  /** How it went. A share that opens under neither secret is left as it is. */
  public record Tally(int resealed, int unchanged, List<String> unreadable) {}

  private enum Outcome {
    RESEALED,
    UNCHANGED,
    UNREADABLE
  }

  public Resealing(Store store, Recorder recorder) {
    this(store, recorder, 200);
  }

  public Tally run(SealedShares shares, RootSecret oldSecret, Progress progress) {
    Sealer from = new Sealer(oldSecret.read());
    Sealer to = successor(from, shares.secret());
    // First, so that no share can appear under the old secret once they are listed.
    recorder.run(
        Attempt.local(ACTION)
            .with(AuditField.DETAIL, "retired secret " + RetiredSecrets.fingerprint(from)),
        transaction -> retire(transaction, from));

    List<String> names = store.read(shares::names);
    List<Outcome> outcomes = new ArrayList<>();
    while (outcomes.size() < names.size()) {
      List<String> some =
          names.subList(outcomes.size(), Math.min(outcomes.size() + batch, names.size()));
      outcomes.addAll(
          recorder.run(
              Attempt.local(ACTION),
              transaction -> {
                List<Outcome> done =
                    some.stream()
                        .map(name -> reseal(transaction.sql(), shares, name, from, to))
                        .toList();
                transaction.event(
                    Map.of(
                        AuditField.DETAIL,
                        Collections.frequency(done, Outcome.RESEALED) + " shares"));
                return done;
              }));
      progress.reached(outcomes.size(), names.size());
    }
    store.scrubDeleted();
    return new Tally(
        Collections.frequency(outcomes, Outcome.RESEALED),
        Collections.frequency(outcomes, Outcome.UNCHANGED),
        IntStream.range(0, names.size())
            .filter(i -> outcomes.get(i) == Outcome.UNREADABLE)
            .mapToObj(names::get)
            .toList());
  }

  private static boolean retire(Transaction transaction, Sealer old) {
    boolean isNews = new RetiredSecrets(transaction.sql()).add(old);
    if (isNews) {
      transaction.announce(
          Notice.of(
              NoticeType.SECRET_ROTATED,
              "A secret that encrypts key shares was replaced by a new one.",
              Json.object()));
    }
    return isNews;
  }

  private Sealer successor(Sealer old, RootSecret secret) {
    if (secret.isMissing()) {
      // A second new secret would split the shares between two.
      if (store.read(sql -> new RetiredSecrets(sql).has(old))) {
        throw new Refusal(
            ErrorCode.INVALID_STATE,
            "the old secret has been replaced already; copy the one that replaced it to " + secret);
      }
      secret.create();
    }
    Sealer next = RetiredSecrets.inUse(store, secret);
    if (RetiredSecrets.fingerprint(next).equals(RetiredSecrets.fingerprint(old))) {
      throw Refusal.invalid(
          secret + " still holds the old secret; move that file away, and name its new place");
    }
    return next;
  }

  private static Outcome reseal(Sql sql, SealedShares shares, String name, Sealer from, Sealer to) {
    SealedShares.Share share = shares.find(sql, name).orElse(null);
    if (share == null || to.opens(share.sealed(), share.context())) {
      return Outcome.UNCHANGED;
    }
    if (!from.opens(share.sealed(), share.context())) {
      return Outcome.UNREADABLE;
    }
    shares.replace(sql, name, to.seal(from.open(share.sealed(), share.context()), share.context()));
    return Outcome.RESEALED;
  }
}
