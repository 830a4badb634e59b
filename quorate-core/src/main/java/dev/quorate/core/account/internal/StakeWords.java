package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.internal.Call.Step;
import dev.quorate.core.solana.SolanaAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The Stake program. It takes an instruction with or without the sysvars that it once needed. */
final class StakeWords {
  static final SolanaAddress PROGRAM =
      SolanaAddress.fromBase58("Stake11111111111111111111111111111111111111");

  private static final SolanaAddress CLOCK =
      SolanaAddress.fromBase58("SysvarC1ock11111111111111111111111111111111");
  private static final SolanaAddress RENT =
      SolanaAddress.fromBase58("SysvarRent111111111111111111111111111111111");
  private static final List<String> POWERS =
      List.of("the power to delegate", "the power to withdraw all the SOL of");

  /** The last second of the year 9999. */
  private static final long MAX_DATE = 253_402_300_799L;

  private final Call call;

  StakeWords(Call call) {
    this.call = call;
  }

  Step read() {
    return switch ((int) call.data.u32()) {
      case 0 -> withLockup(initialize(call.readAddress(), call.readAddress()));
      case 1 -> authorize(call.readAddress());
      case 2 -> call.says("delegate " + stake(0) + " to vote account " + call.account(1));
      case 3 -> call.says("split %s off %s into %s".formatted(call.readSol(), stake(0), stake(1)));
      case 4 -> withdraw();
      case 5 -> call.says("deactivate " + stake(0));
      case 6 -> setLockup(readLockupEnds(), call.readOption(call::readAddress));
      case 7 -> call.says("merge " + stake(1) + " into " + stake(0));
      case 8 -> beforeSeed(authorize(call.readAddress()));
      case 9 -> initialize(accountAfter(RENT, 1, 0), accountAfter(RENT, 1, 1));
      case 10 -> authorize(accountAfter(CLOCK, 1, 1));
      case 11 -> beforeSeed(authorize(accountAfter(CLOCK, 2, 0)));
      case 12 -> setLockup(readLockupEnds(), call.optionalAccount(2));
      case 13 -> call.says("look up the least stake that can be delegated, which changes nothing");
      case 14 -> call.says("deactivate " + stake(0) + ", whose validator has stopped voting");
      case 16 -> move(" of active stake");
      case 17 -> move(" that is not staked");
      default -> throw call.unknown();
    };
  }

  private Step initialize(SolanaAddress staker, SolanaAddress withdrawer) {
    return call.handsOver(
        "set up %s, which %s may delegate and %s may withdraw from"
            .formatted(stake(0), call.party(staker), call.party(withdrawer)));
  }

  private Step withLockup(Step initialized) {
    U64 time = call.data.u64();
    U64 epoch = call.data.u64();
    SolanaAddress custodian = call.readAddress();
    return time.equals(U64.ZERO) && epoch.equals(U64.ZERO)
        ? initialized
        : initialized.and(
            Phrases.WARNING
                + "lock %s until both %s and epoch %s, unless %s lifts the lock"
                    .formatted(stake(0), date(time), epoch, call.party(custodian)));
  }

  private Step authorize(SolanaAddress holder) {
    return call.handsOver(
        "give %s %s to %s"
            .formatted(call.pick(call.data.u32(), POWERS), stake(0), call.party(holder)));
  }

  /** The seed and its owner only say how the present authority's address was made. */
  private Step beforeSeed(Step step) {
    call.readSized();
    call.readAddress();
    return step;
  }

  private Step withdraw() {
    return call.handsOver(
        "withdraw %s from %s to %s"
            .formatted(call.readSol(), stake(0), call.party(call.account(1))));
  }

  /** The program moves stake only between accounts that have the same authorities. */
  private Step move(String which) {
    return call.says(
        "move %s%s from %s to %s".formatted(call.readSol(), which, stake(0), stake(1)));
  }

  private List<String> readLockupEnds() {
    List<String> ends = new ArrayList<>();
    call.readOption(call.data::u64).ifPresent(time -> ends.add("its end date to " + date(time)));
    call.readOption(call.data::u64).ifPresent(epoch -> ends.add("its end epoch to " + epoch));
    return ends;
  }

  private Step setLockup(List<String> ends, Optional<SolanaAddress> custodian) {
    List<String> changes = new ArrayList<>(ends);
    custodian.ifPresent(holder -> changes.add("who may lift it to " + call.party(holder)));
    return call.warns(
        "change the lock on withdrawals from %s, setting %s"
            .formatted(stake(0), changes.isEmpty() ? "nothing" : Phrases.and(changes)));
  }

  /** Counted from where the sysvar would be, and past it if it is there. */
  private SolanaAddress accountAfter(SolanaAddress sysvar, int at, int offset) {
    return call.account(at + offset + (call.account(at).equals(sysvar) ? 1 : 0));
  }

  private String stake(int index) {
    return "stake account " + call.names.party(call.account(index));
  }

  private static String date(U64 signedSeconds) {
    long seconds = signedSeconds.bits();
    return seconds < 0 || seconds > MAX_DATE
        ? "Unix time " + seconds
        : Instant.ofEpochSecond(seconds).toString();
  }
}
