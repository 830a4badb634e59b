package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.internal.Call.Step;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import java.util.Optional;

/** The upgradeable loader, which deploys programs and replaces their code. */
final class LoaderWords {
  static final SolanaAddress PROGRAM =
      SolanaAddress.fromBase58("BPFLoaderUpgradeab1e11111111111111111111111");

  private final Call call;

  LoaderWords(Call call) {
    this.call = call;
  }

  Step read() {
    return switch ((int) call.data.u32()) {
      case 0 -> initializeBuffer();
      case 1 -> write(call.data.u32(), call.readSized());
      case 2 -> deploy();
      case 3 -> upgrade();
      case 4 -> setAuthority(call.optionalAccount(2));
      case 5 -> close();
      case 6 -> extend(3);
      case 7 -> setAuthority(Optional.of(call.account(2)));
      case 9 -> extend(4);
      default -> throw call.unknown();
    };
  }

  private Step initializeBuffer() {
    return call.handsOver(
        "make %s a buffer for program code, which %s controls with all its SOL"
            .formatted(call.names.party(call.account(0)), call.party(call.account(1))));
  }

  private Step write(long offset, Blob code) {
    return call.warns(
        "write %s of program code, whose SHA-256 is %s, at offset %s of buffer %s"
            .formatted(
                Phrases.count(code.length(), "byte"),
                Bytes32.sha256(code.toBytes()),
                offset,
                call.account(0)));
  }

  private Step deploy() {
    return call.warns(
        "deploy the code in buffer %s, which these bytes do not show, as program %s, which %s may upgrade; %s pays the rent for %s bytes"
            .formatted(
                call.account(3),
                call.account(2),
                call.party(call.account(7)),
                call.names.party(call.account(0)),
                call.data.u64()));
  }

  private Step upgrade() {
    return call.warns(
        "replace the code of program %s with the code in buffer %s, which these bytes do not show, and send the spare SOL of both to %s"
            .formatted(call.account(1), call.account(2), call.party(call.account(3))));
  }

  /** The instruction names a program's data account, and not the program. */
  private Step setAuthority(Optional<SolanaAddress> holder) {
    String power = "the power to replace the code in program data or buffer " + call.account(0);
    return call.handsOver(
        holder
            .map(address -> "give " + power + " to " + call.party(address))
            .orElse("give up for good " + power));
  }

  private Step close() {
    String sol = ", and send all its SOL to " + call.party(call.account(1));
    return call.optionalAccount(3)
        .map(
            program ->
                call.warns(
                    "close program %s for good, with its code in %s%s"
                        .formatted(program, call.account(0), sol)))
        .orElseGet(() -> call.handsOver("close buffer " + call.account(0) + sol));
  }

  /** The rent is no fee: the program's authority gets it by closing the program. */
  private Step extend(int payerAt) {
    long bytes = call.data.u32();
    String room =
        "make room for %s more in program %s"
            .formatted(Phrases.count(bytes, "byte"), call.account(1));
    String rent = Cost.inSol(U64.of(bytes * Cost.RENT_PER_BYTE));
    return call.optionalAccount(payerAt)
        .map(
            payer ->
                call.warns(
                    "%s, for up to %s in rent from %s, which whoever may upgrade that program can take"
                        .formatted(room, rent, call.names.party(payer))))
        .orElseGet(() -> call.says(room));
  }
}
