package dev.quorate.client.account.internal.solana;

import dev.quorate.client.solana.internal.ChainView;
import dev.quorate.client.solana.internal.Mint;
import dev.quorate.client.solana.internal.TokenAccount;
import dev.quorate.client.solana.internal.TokenRules;
import dev.quorate.client.solana.internal.TransferFees;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the proposer of payments should know, and the payload's own words cannot say. */
record DraftNotes(ChainView chain, SolanaAddress vault, Assets assets) {
  private static final int MOST_OF_A_KIND = 20;

  List<String> about(List<Step> steps, List<Payload.Solana> parts) {
    List<String> notes = new ArrayList<>();
    Map<SolanaAddress, List<Step>> byMint = new LinkedHashMap<>();
    BigInteger lamports = BigInteger.ZERO;
    for (Step step : steps) {
      SolanaAddress mint = step.order().mint();
      if (mint == null) {
        lamports = lamports.add(Assets.big(step.amount()));
      } else {
        byMint.computeIfAbsent(mint, unused -> new ArrayList<>()).add(step);
      }
    }
    for (Map.Entry<SolanaAddress, List<Step>> token : byMint.entrySet()) {
      Mint mint = Mint.of(chain.account(token.getKey())).orElseThrow();
      notes.addAll(aboutToken(token.getKey(), mint, token.getValue()));
      lamports = lamports.add(rent(token.getKey(), mint, token.getValue(), notes));
    }
    for (Payload.Solana part : parts) {
      lamports = lamports.add(Assets.big(Cost.of(part.instructions()).orElseThrow().fee()));
    }
    solShortfall(lamports).ifPresent(why -> notes.add("WARNING: " + sentence(why)));
    notes.addAll(fewOf(steps.stream().flatMap(this::aboutPayee).distinct().toList()));
    notes.addAll(fewOf(repeats(steps)));
    if (steps.stream().anyMatch(step -> step.order().memo().isPresent())) {
      notes.add("A memo is public: anyone can read it on the chain.");
    }
    return notes;
  }

  /** Why the vault cannot spend this many lamports, with fees and rent among them. */
  Optional<String> solShortfall(BigInteger needed) {
    BigInteger held = Assets.big(chain.account(vault).lamports());
    BigInteger left = held.subtract(needed);
    if (left.signum() < 0) {
      return Optional.of(
          shortfall(assets.inSol(held), assets.inSol(needed) + " with fees and rent"));
    }
    BigInteger minimum = BigInteger.valueOf(chain.minimumBalance(0));
    return left.signum() > 0 && left.compareTo(minimum) < 0
        ? Optional.of(
            "the vault would be left with %s, and Solana requires at least %s or nothing"
                .formatted(assets.inSol(left), assets.inSol(minimum)))
        : Optional.empty();
  }

  static String shortfall(String held, String needed) {
    return "the vault holds " + held + ", and this needs " + needed;
  }

  private List<String> aboutToken(SolanaAddress address, Mint mint, List<Step> steps) {
    List<String> notes = new ArrayList<>();
    Function<BigInteger, String> words = units -> assets.inWords(units, mint.decimals(), address);
    BigInteger total = sum(steps, Step::amount);
    BigInteger held =
        TokenAccount.of(chain.account(mint.program().accountOf(vault, address)))
            .map(account -> Assets.big(account.amount()))
            .orElse(BigInteger.ZERO);
    if (held.compareTo(total) < 0) {
      notes.add("WARNING: " + sentence(shortfall(words.apply(held), words.apply(total))));
    }
    BigInteger fees = sum(steps, Step::fee);
    if (fees.signum() > 0) {
      notes.add(
          "The token takes a transfer fee of %s, so %s arrives."
              .formatted(words.apply(fees), words.apply(total.subtract(fees))));
    }
    TokenRules.transferFees(mint)
        .map(TransferFees::newer)
        .filter(next -> steps.stream().anyMatch(step -> !next.on(step.amount()).equals(step.fee())))
        .ifPresent(
            next ->
                notes.add(
                    "WARNING: The transfer fee of %s changes in epoch %s, and this is epoch %s. From then on this payment fails, and must be drafted again."
                        .formatted(assets.nameOf(address), next.fromEpoch(), chain.epoch())));
    TokenRules.permanentDelegate(mint)
        .ifPresent(
            delegate ->
                notes.add(
                    "%s is the permanent delegate of %s: it can take that token from any holder."
                        .formatted(delegate, assets.nameOf(address))));
    return notes;
  }

  private BigInteger rent(SolanaAddress address, Mint mint, List<Step> steps, List<String> notes) {
    long count = new Part(steps).creations().stream().filter(Step.Creation::isNeeded).count();
    BigInteger rent =
        BigInteger.valueOf(count * chain.minimumBalance(TokenRules.newAccountBytes(mint)));
    if (count > 0) {
      notes.add(
          "The vault pays %s of rent to open %s for %s."
              .formatted(
                  assets.inSol(rent),
                  count == 1 ? "a token account" : count + " token accounts",
                  assets.nameOf(address)));
    }
    return rent;
  }

  private Stream<String> aboutPayee(Step step) {
    SolanaAddress wallet = step.order().wallet();
    Stream<String> program =
        Payees.whyProgramAddress(wallet, chain.account(wallet)).stream()
            .map(why -> "WARNING: " + wallet + " is not a wallet: " + why + ".");
    boolean addedMemo = step.order().memo().isEmpty() && step.paying().size() > 1;
    return addedMemo
        ? Stream.concat(
            program,
            Stream.of(
                "The token account of %s requires a memo, so it gets \"%s\"."
                    .formatted(wallet, Order.STAND_IN_MEMO)))
        : program;
  }

  private List<String> repeats(List<Step> steps) {
    Map<String, Step> latest = new HashMap<>();
    Map<String, Step> latestOfAmount = new HashMap<>();
    List<String> notes = new ArrayList<>();
    for (Step step : steps) {
      Order order = step.order();
      String payee = order.wallet() + " " + order.mint();
      Step samePayee = latest.put(payee, step);
      Step same = latestOfAmount.put(payee + " " + step.amount(), step);
      if (same != null) {
        notes.add(
            "WARNING: Rows %d and %d both pay %s to %s. Each will be paid."
                .formatted(
                    same.order().line(),
                    order.line(),
                    assets.inWords(Assets.big(step.amount()), step.decimals(), order.mint()),
                    order.wallet()));
      } else if (samePayee != null) {
        notes.add(
            "Rows %d and %d both pay %s."
                .formatted(samePayee.order().line(), order.line(), order.wallet()));
      }
    }
    return notes;
  }

  /** Warnings first, so that none is hidden behind mere notes. */
  private static List<String> fewOf(List<String> notes) {
    if (notes.size() <= MOST_OF_A_KIND) {
      return notes;
    }
    return Stream.concat(
            notes.stream()
                .sorted(Comparator.comparing(note -> !note.startsWith("WARNING")))
                .limit(MOST_OF_A_KIND),
            Stream.of("There are " + (notes.size() - MOST_OF_A_KIND) + " more like these."))
        .toList();
  }

  private static BigInteger sum(List<Step> steps, Function<Step, U64> amount) {
    return steps.stream().map(amount).map(Assets::big).reduce(BigInteger.ZERO, BigInteger::add);
  }

  private static String sentence(String clause) {
    return Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + ".";
  }
}
