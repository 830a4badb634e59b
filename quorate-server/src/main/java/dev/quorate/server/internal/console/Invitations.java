package dev.quorate.server.internal.console;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.store.OneShots;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Single-use secrets, each of which lets one person join as a given caller. */
public record Invitations(Recorder recorder) {
  private static final String KIND = "invitation";
  private static final Duration LIFE = Duration.ofDays(1);

  /** A secret to hand over. */
  public record Issued(String secret, long expiresAtMs) {}

  /**
   * One that can still be used.
   *
   * @param by null for the operator
   */
  record Pending(Caller invited, @Nullable String by, long expiresAtMs) {}

  /** With no inviter, it comes from the operator at the command line. */
  public Issued issue(Attempt attempt, Caller invited, @Nullable Caller inviter) {
    attempt.with(AuditField.DETAIL, invited);
    if (inviter != null) {
      inviter.requireAllThatIsGivenTo(invited);
    }
    ObjectNode record =
        PeopleJson.grant(invited).put("by", inviter == null ? null : inviter.name());
    return recorder.run(
        attempt,
        transaction -> {
          CallerService.requireUnused(transaction.sql(), invited.name());
          String owner = CallerService.INVITED + invited.name();
          if (inviter != null) {
            requireNoRival(transaction.oneShots(), owner, inviter);
          }
          // Only the latest link to a name works.
          transaction.oneShots().dropAllOf(owner);
          long expiresAtMs = transaction.nowMs() + LIFE.toMillis();
          return new Issued(
              transaction.oneShots().issue(KIND, owner, record, expiresAtMs, 1), expiresAtMs);
        });
  }

  /** Only its maker does this, for the reason that {@link #requireNoRival} gives. */
  String withdraw(Attempt attempt, String name, Caller inviter) {
    Caller.requireName(name);
    return recorder.run(
        attempt.with(AuditField.DETAIL, name),
        transaction -> {
          String owner = CallerService.INVITED + name;
          Pending pending =
              pendingOf(transaction.oneShots(), owner)
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new Refusal(ErrorCode.NOT_FOUND, "no invitation is waiting for " + name));
          if (!inviter.name().equals(pending.by())) {
            throw new Refusal(
                ErrorCode.FORBIDDEN,
                "only whoever made an invitation withdraws it, or the operator with quorate caller"
                    + " revoke");
          }
          transaction.oneShots().dropAllOf(owner);
          return name;
        });
  }

  static List<Pending> pending(OneShots shots) {
    return shots.ownersUnder(CallerService.INVITED).stream()
        .flatMap(owner -> pendingOf(shots, owner))
        .toList();
  }

  /** An invitation dies with the caller who made it. */
  static Caller peek(OneShots shots, String secret) {
    Value record = shots.peek(KIND, secret).record();
    if (!inviterStands(shots, record)) {
      throw new Refusal(ErrorCode.UNAUTHORIZED, "whoever made that invitation has been revoked");
    }
    return PeopleJson.readGrant(record);
  }

  static Caller take(OneShots shots, String secret) {
    Caller invited = peek(shots, secret);
    shots.take(KIND, secret);
    return invited;
  }

  /**
   * People are added to accounts by name, so taking over a name that somebody else has promised
   * would put the wrong key there. Only the operator overrules another's invitation.
   */
  private static void requireNoRival(OneShots shots, String owner, Caller inviter) {
    for (Pending pending : pendingOf(shots, owner).toList()) {
      if (!inviter.name().equals(pending.by())) {
        throw new Refusal(
            ErrorCode.ALREADY_EXISTS,
            Objects.requireNonNullElse(pending.by(), "the operator")
                + " has invited that name; choose another, or have the operator withdraw the"
                + " invitation with quorate caller revoke");
      }
    }
  }

  private static Stream<Pending> pendingOf(OneShots shots, String owner) {
    return shots.unspentOf(owner).stream()
        .filter(entry -> inviterStands(shots, entry.record()))
        .map(
            entry ->
                new Pending(
                    PeopleJson.readGrant(entry.record()),
                    entry.record().optional("by", Value::text).orElse(null),
                    entry.expiresAtMs()));
  }

  private static boolean inviterStands(OneShots shots, Value record) {
    return record
        .optional("by", Value::text)
        .map(name -> CallerService.isActive(shots.sql(), name))
        .orElse(true);
  }
}
