package dev.quorate.client.oracle;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.replay.ReplayStrategy;
import dev.quorate.core.replay.SequenceMarks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gets signatures from independent agents, any of which may be down, slow or lying. */
final class SignatureCollector {
  // A leader that is slower than this is passed over.
  private static final long LEADER_PATIENCE_MS = 2000;

  // A leader further ahead of the ledger than this is not taken at its word.
  private static final long LEADER_MAX_LEAD = 64;

  // Nor is a conflict followed further than this, which keeps absent agents able to catch up.
  private static final long CONFLICT_MAX_LEAD = 65_536;

  // Asking again will not cure these.
  private static final Set<ErrorCode> NOT_SET_UP =
      EnumSet.of(
          ErrorCode.UNAUTHORIZED, ErrorCode.FORBIDDEN, ErrorCode.NOT_FOUND, ErrorCode.MISSING_KEY);

  private final List<AgentClient> agents;
  private final Consumer<String> progress;

  private record Answer(
      AgentClient agent, @Nullable SignResult result, @Nullable Throwable failure) {}

  SignatureCollector(List<AgentClient> agents, Consumer<String> progress) {
    this.agents = List.copyOf(agents);
    this.progress = progress;
  }

  /** The first believable reservation, so that concurrent submitters get distinct numbers. */
  U64 proposeSequence(SignRequest request, SignerSet set, SequenceMarks ledger) {
    U64 limit = ceiling(set, ledger, LEADER_MAX_LEAD);
    for (AgentClient agent : agents) {
      Optional<U64> reserved =
          agent
              .signAsync(request)
              .orTimeout(LEADER_PATIENCE_MS, TimeUnit.MILLISECONDS)
              .handle((result, failure) -> Optional.ofNullable(result))
              .join()
              .filter(result -> !usable(result, set).isEmpty())
              .map(result -> result.message().sequence());
      if (reserved.isPresent() && !reserved.get().isAbove(limit)) {
        // A leader that lags behind the ledger catches up by following the ledger's number.
        return reserved.get().isAbove(ledger.floor()) ? reserved.get() : ledger.next();
      }
    }
    return ledger.next();
  }

  /**
   * Asks all agents at once and returns as soon as the threshold is met. When conflicts stand in
   * the way, the refusal is a {@code SEQUENCE_CONFLICT} with a sequence that enough agents can
   * take.
   */
  List<Approval> collect(SignRequest request, SignerSet set, SequenceMarks ledger) {
    BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();
    for (AgentClient agent : agents) {
      var unused =
          agent
              .signAsync(request)
              .handle((result, failure) -> answers.add(new Answer(agent, result, failure)));
    }
    Map<Ed25519PublicKey, Approval> approvals = new TreeMap<>();
    List<String> faults = new ArrayList<>();
    List<U64> hints = new ArrayList<>();
    Set<ErrorCode> codes = EnumSet.noneOf(ErrorCode.class);
    for (int i = 0; i < agents.size(); i++) {
      Answer answer = take(answers);
      List<Approval> offered = answer.result() == null ? List.of() : usable(answer.result(), set);
      offered.forEach(approval -> approvals.put(approval.key(), approval));
      if (offered.isEmpty()) {
        Refusal fault = faultOf(answer);
        codes.add(fault.code());
        conflictHint(fault).ifPresent(hints::add);
        faults.add(
            answer.agent() + " (" + fault.code().wireName() + ": " + fault.getMessage() + ")");
        progress.accept("no signature from " + faults.get(faults.size() - 1));
      }
      if (set.quorum().isMetBy(approvals.keySet())) {
        return approvals.values().stream().limit(set.quorum().threshold()).toList();
      }
    }
    int missing = (int) set.quorum().threshold() - approvals.size();
    String summary =
        "got %d of the %d signatures needed from %d agents%s"
            .formatted(
                approvals.size(),
                set.quorum().threshold(),
                agents.size(),
                faults.isEmpty() ? "" : "; failed: " + String.join(", ", faults));
    if (hints.isEmpty()) {
      boolean hopeless = NOT_SET_UP.containsAll(codes);
      throw new Refusal(
          hopeless
              ? codes.stream().findFirst().orElse(ErrorCode.MISSING_KEY)
              : ErrorCode.TOO_FEW_SIGNERS,
          summary);
    }
    // The lowest hint that suits enough agents, so that a liar's huge hint is not followed. One
    // agent
    // may hold several of the missing keys.
    Collections.sort(hints);
    U64 hint = hints.get(Math.min(missing, hints.size()) - 1);
    throw afterConflict(summary, requireNonNull(request.sequence()), hint, set, ledger);
  }

  private static Refusal afterConflict(
      String summary, U64 tried, U64 hint, SignerSet set, SequenceMarks ledger) {
    U64 ceiling = ceiling(set, ledger, CONFLICT_MAX_LEAD);
    U64 next = hint.max(tried.saturatingPlus(1));
    if (next.isAbove(ceiling)) {
      // Another caller may have jumped far ahead and left free numbers behind. Probe, doubling the
      // step.
      long ahead = tried.isAbove(ledger.highest()) ? tried.bits() - ledger.highest().bits() : 1;
      next = tried.isAbove(ceiling) ? tried : tried.saturatingPlus(ahead);
    }
    if (next.isAbove(ceiling)) {
      return new Refusal(
          ErrorCode.TOO_FEW_SIGNERS,
          "%s. The agents ask for sequence %s, far ahead of the ledger; if they are right, have the authority raise the ledger's floor"
              .formatted(summary, hint));
    }
    return new Refusal(ErrorCode.SEQUENCE_CONFLICT, summary).with(Refusal.NEXT_SEQUENCE, next);
  }

  private static U64 ceiling(SignerSet set, SequenceMarks ledger, long maxLead) {
    U64 ceiling = ledger.highest().saturatingPlus(maxLead);
    U64 windowEnd = ledger.floor().saturatingPlus(set.replayGuard().window());
    boolean windowed = set.replayGuard().strategy() == ReplayStrategy.WINDOW;
    return windowed && ceiling.isAbove(windowEnd) ? windowEnd : ceiling;
  }

  private static List<Approval> usable(SignResult result, SignerSet set) {
    return result.approvals().stream()
        .filter(
            each ->
                set.quorum().keys().contains(each.key()) && !set.revokedKeys().contains(each.key()))
        .toList();
  }

  private static Refusal faultOf(Answer answer) {
    Throwable failure = answer.failure();
    if (failure == null) {
      return new Refusal(ErrorCode.UNKNOWN_SIGNER, "it signed with no usable key of the set");
    }
    return failure.getCause() instanceof Refusal refusal
        ? refusal
        : new Refusal(ErrorCode.INTERNAL, "its answer could not be read", failure);
  }

  private static Optional<U64> conflictHint(Refusal fault) {
    String hint = fault.facts().getOrDefault(Refusal.NEXT_SEQUENCE, "");
    return fault.code() == ErrorCode.SEQUENCE_CONFLICT && hint.matches("[0-9]{1,19}")
        ? Optional.of(U64.parse(hint))
        : Optional.empty();
  }

  private static Answer take(BlockingQueue<Answer> answers) {
    try {
      return answers.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal(ErrorCode.TOO_FEW_SIGNERS, "interrupted while waiting for signatures", e);
    }
  }
}
