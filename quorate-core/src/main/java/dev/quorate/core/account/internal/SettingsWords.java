package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.Phrases.WARNING;
import static dev.quorate.core.account.internal.Phrases.duration;
import static dev.quorate.core.account.internal.Phrases.quoted;

import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook.Entry;
import dev.quorate.core.account.AddressBook.Kind;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Changes to an account, for people. */
final class SettingsWords {
  private final Names agreed;

  /** With the payload's own names, so that a new signer or payee is shown with its name. */
  private final Names names;

  SettingsWords(Names agreed, List<SettingsAction> actions) {
    this.agreed = agreed;
    this.names = agreed.and(namedBy(actions), seatedBy(actions));
  }

  static List<String> of(List<SettingsAction> actions, Names agreed) {
    SettingsWords words = new SettingsWords(agreed, actions);
    List<String> lines = new ArrayList<>();
    for (SettingsAction action : actions) {
      lines.add(words.of(action));
      termsOf(action).flatMap(SettingsWords::warningOf).ifPresent(lines::add);
    }
    return lines;
  }

  /** What the address book says against the signers, names and destinations that they bring. */
  static List<String> cautionsOf(List<SettingsAction> actions, Names agreed) {
    Names names = new SettingsWords(agreed, actions).names;
    Cautions cautions = new Cautions(names, agreed.entries()).knowing(agreed.signers());
    List<String> lines = new ArrayList<>();
    seatedBy(actions).stream()
        .filter(Cautions::hasAddress)
        .forEach(each -> cautions.ofAddress(new SolanaAddress(each.key())).ifPresent(lines::add));
    namedBy(actions).forEach(entry -> lines.addAll(cautions.ofNew(entry)));
    lines.addAll(cautions.ofParties(actions.stream().flatMap(SettingsWords::payeesOf).toList()));
    return lines.stream().distinct().toList();
  }

  static String feesUpTo(U64 lamports, long periodSeconds) {
    return "spend up to %s on fees and rent %s"
        .formatted(Cost.inSol(lamports), Phrases.every(periodSeconds));
  }

  String of(Signer signer) {
    return names.signer(signer) + ", who may " + permissionsOf(signer);
  }

  String of(PolicyTerms terms) {
    return "any %s of %s may %s, with %s, from %s until %s"
        .formatted(
            terms.threshold(),
            terms.signers().stream().map(this::seatOf).toList(),
            of(terms.rule()),
            terms.timeLockSeconds() == 0
                ? "no time lock"
                : "a time lock of " + duration(terms.timeLockSeconds()),
            terms.startsAt() == 0 ? "now" : Instant.ofEpochSecond(terms.startsAt()),
            terms.expiresAt() == 0 ? "it is removed" : Instant.ofEpochSecond(terms.expiresAt()));
  }

  private String of(PolicyTerms.Rule rule) {
    if (!(rule instanceof PolicyTerms.SpendingLimit limit)) {
      return "run any instruction of the programs "
          + ((PolicyTerms.AllowedPrograms) rule).programs();
    }
    SolanaAddress mint = limit.mint();
    return "spend up to %s %s, to %s"
        .formatted(
            mint == null ? Cost.inSol(limit.amount()) : names.amount(limit.amount(), mint),
            Phrases.every(limit.periodSeconds()),
            limit.destinations().isEmpty()
                ? "anyone"
                : limit.destinations().stream().map(names::party).toList());
  }

  private String of(SettingsAction action) {
    if (action instanceof SettingsAction.AddSigner add) {
      return "add the signer " + of(add.signer());
    } else if (action instanceof SettingsAction.RemoveSigner remove) {
      return "remove the signer " + agreed.signer(remove.key());
    } else if (action instanceof SettingsAction.RemoveEverywhere remove) {
      return "remove the signer "
          + agreed.signer(remove.key())
          + " from the account and from every policy, and remove any policy that cannot act without"
          + " it";
    } else if (action instanceof SettingsAction.SetThreshold set) {
      return "set the threshold to " + Phrases.count(set.threshold(), "approval");
    } else if (action instanceof SettingsAction.SetTimeLock set) {
      return set.seconds() == 0
          ? "turn the time lock off"
          : "set the time lock to " + duration(set.seconds());
    } else if (action instanceof SettingsAction.SetName set) {
      Entry entry = set.entry();
      return "give the %s %s to %s"
              .formatted(
                  labelOf(entry.kind()), quoted(entry.name()), ownerOf(entry.kind(), entry.key()))
          + agreed
              .nameOf(entry.kind(), entry.key())
              .filter(old -> !old.equals(entry.name()))
              .map(old -> ", in place of " + quoted(old))
              .orElse("");
    } else if (action instanceof SettingsAction.RemoveName remove) {
      return "remove the %s%s of %s"
          .formatted(
              labelOf(remove.kind()),
              agreed.nameOf(remove.kind(), remove.key()).map(old -> " " + quoted(old)).orElse(""),
              ownerOf(remove.kind(), remove.key()));
    }
    return ofRule(action);
  }

  private String ofRule(SettingsAction action) {
    if (action instanceof SettingsAction.CreatePolicy create) {
      return "create a policy: " + of(create.terms());
    } else if (action instanceof SettingsAction.UpdatePolicy update) {
      return "change policy " + update.id() + " to: " + of(update.terms());
    } else if (action instanceof SettingsAction.RemovePolicy remove) {
      return "remove policy " + remove.id();
    } else if (action instanceof SettingsAction.SetPriorityFeeCap set) {
      return "cap each transaction's priority fee at " + Cost.inSol(set.lamports());
    } else if (action instanceof SettingsAction.SetFeeBudget set) {
      return "let policy " + set.id() + " " + feesUpTo(set.lamports(), set.periodSeconds());
    } else if (action instanceof SettingsAction.RequireUserVerification) {
      return "require every passkey, also in policies, to verify its user and not to sign in"
          + " another site's frame";
    }
    return "migrate to version 2, which allows external signers";
  }

  private String seatOf(Signer signer) {
    return signer.permissions().size() == Permission.values().length
        ? names.signer(signer)
        : names.signer(signer) + " who may " + permissionsOf(signer);
  }

  private String ownerOf(Kind kind, Bytes32 key) {
    return switch (kind) {
          case SIGNER -> "the signer with ";
          case PAYEE -> "the payee ";
          case TOKEN -> "";
        }
        + names.unnamed(kind, key);
  }

  private static String labelOf(Kind kind) {
    return kind == Kind.TOKEN ? "symbol" : "name";
  }

  private static String permissionsOf(Signer signer) {
    List<String> verbs =
        Stream.of(Permission.values())
            .filter(signer::may)
            .map(
                permission ->
                    switch (permission) {
                      case INITIATE -> "propose";
                      case VOTE -> "vote";
                      case EXECUTE -> "execute";
                    })
            .toList();
    return verbs.isEmpty() ? "do nothing" : Phrases.and(verbs);
  }

  private static Optional<String> warningOf(PolicyTerms terms) {
    return terms.rule() instanceof PolicyTerms.AllowedPrograms
        ? Optional.of(
            WARNING
                + "that policy gives those programs the vault's signature, with no limit on what"
                + " they move")
        : Optional.empty();
  }

  private static Optional<PolicyTerms> termsOf(SettingsAction action) {
    if (action instanceof SettingsAction.CreatePolicy create) {
      return Optional.of(create.terms());
    }
    return action instanceof SettingsAction.UpdatePolicy update
        ? Optional.of(update.terms())
        : Optional.empty();
  }

  private static Stream<SolanaAddress> payeesOf(SettingsAction action) {
    return termsOf(action).stream()
        .flatMap(
            terms ->
                terms.rule() instanceof PolicyTerms.SpendingLimit limit
                    ? limit.destinations().stream()
                    : Stream.empty());
  }

  private static List<Entry> namedBy(List<SettingsAction> actions) {
    return actions.stream()
        .flatMap(
            each ->
                each instanceof SettingsAction.SetName set
                    ? Stream.of(set.entry())
                    : Stream.empty())
        .toList();
  }

  private static List<Signer> seatedBy(List<SettingsAction> actions) {
    return actions.stream()
        .flatMap(
            each ->
                each instanceof SettingsAction.AddSigner add
                    ? Stream.of(add.signer())
                    : termsOf(each).stream().flatMap(terms -> terms.signers().stream()))
        .toList();
  }
}
