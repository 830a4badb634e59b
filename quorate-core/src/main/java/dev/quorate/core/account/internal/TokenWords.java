package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.internal.Call.Step;
import dev.quorate.core.account.internal.TokenAccounts.Holding;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import dev.quorate.core.solana.internal.KnownTokens;
import dev.quorate.core.solana.internal.TokenProgram;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Both token programs, which give their common instructions the same tags. */
final class TokenWords {
  private static final int CHECKED_WITH_FEE = 1;

  /** What each type of authority is, by its number. SPL Token has the first four. */
  private static final List<String> POWERS =
      List.of(
          "the power to mint",
          "the power to freeze holders of",
          "the ownership, with all the tokens, of",
          "the power to close",
          "the power to set the transfer fee of",
          "the power to collect the transfer fees of",
          "the power to close the mint of",
          "the power to set the interest rate of",
          "the power to move or burn anyone's",
          "the power over confidential transfers of",
          "the power to set the transfer hook of",
          "the power over confidential transfer fees of",
          "the power to set the metadata address of",
          "the power to set the group address of",
          "the power to set the group member address of",
          "the power to scale the shown amounts of",
          "the power to pause",
          "the power to permit burning");

  private static final List<Integer> POWERS_OVER_AN_ACCOUNT = List.of(2, 3);

  private final Call call;
  private final Names names;
  private final TokenProgram program;

  TokenWords(Call call, TokenProgram program) {
    this.call = call;
    this.names = call.names;
    this.program = program;
  }

  Step read() {
    int tag = call.data.u8();
    return switch (tag) {
      case 0, 20 -> initializeMint();
      case 1 -> initializeAccount(call.account(2));
      case 2 -> initializeMultisig(call.accountsFrom(2));
      case 3 -> transferOfNoStatedMint();
      case 4 -> approve(readUnitsOf(call.account(0)), call.account(1));
      case 5 -> call.says("end any delegate's right to spend from " + withToken(call.account(0)));
      case 6 -> setAuthority();
      case 7 -> mint(names.amount(call.data.u64(), call.account(0)));
      case 8 -> burn(names.amount(call.data.u64(), call.account(1)));
      case 9 -> takeSol("close %s, and send all its SOL, wrapped or not,".formatted(source()));
      case 10 -> call.warns("freeze " + ofMint(call.account(0), call.account(1)));
      case 11 -> call.says("thaw " + ofMint(call.account(0), call.account(1)));
      case 12 -> transferChecked(call.data.u64(), call.data.u8(), null);
      case 13 -> approve(readAmountOf(call.account(1)), call.account(2));
      case 14 -> mint(readAmountOf(call.account(0)));
      case 15 -> burn(readAmountOf(call.account(1)));
      case 16, 18 -> initializeAccount(call.readAddress());
      case 17 -> call.says("count the SOL in %s as wrapped SOL".formatted(plain(call.account(0))));
      case 19 -> initializeMultisig(call.accountsFrom(1));
      case 21, 23, 24 -> question();
      case 22 -> call.says("ask that the owner of %s never change".formatted(source()));
      case 38 -> takeSol("send all the SOL above the rent of " + names.party(call.account(0)));
      case 45 -> unwrap();
      default -> extension(tag);
    };
  }

  /** The others are known by name alone: see {@link TokenExtensions}. */
  private Step extension(int tag) {
    if (program != TokenProgram.TOKEN_2022) {
      throw call.unknown();
    } else if (tag == 26 && call.data.u8() == CHECKED_WITH_FEE) {
      return transferChecked(call.data.u64(), call.data.u8(), call.data.u64());
    } else if (tag == 35) {
      return call.handsOver(
          "let %s move or burn anyone's %s"
              .formatted(call.party(call.readAddress()), names.token(call.account(0))));
    }
    throw call.unknown();
  }

  private Step transferChecked(U64 amount, int decimals, @Nullable U64 fee) {
    Step step = transfer(call.account(1), 2, amount, decimals, fee);
    List<SolanaAddress> more = call.accountsFrom(4);
    // SPL Token looks only for a multisig's signers there, and has no hooks.
    return program == TokenProgram.SPL_TOKEN || more.isEmpty()
        ? step
        : step.and(
            Phrases.NOT_UNDERSTOOD
                + "that transfer may call the token's own program, a transfer hook, with the"
                + " accounts "
                + more);
  }

  /** The source's address shows its mint, if it is the vault's account for a built-in one. */
  private Step transferOfNoStatedMint() {
    SolanaAddress source = call.account(0);
    Optional<KnownTokens.Token> token =
        call.tokenAccounts.holdingOf(program, source).flatMap(of -> KnownTokens.byMint(of.mint()));
    if (token.isPresent()) {
      return transfer(token.get().mint(), 1, call.data.u64(), token.get().decimals(), null);
    }
    return call.warns(
        "pay %s from %s to %s"
            .formatted(readUnitsOf(source), plain(source), ofUnknownOwner(call.account(1))));
  }

  /** The authority follows the destination. */
  private Step transfer(
      SolanaAddress mint, int destinationAt, U64 amount, int decimals, @Nullable U64 fee) {
    SolanaAddress source = call.account(0);
    SolanaAddress destination = call.account(destinationAt);
    SolanaAddress authority = call.account(destinationAt + 1);
    boolean own = call.tokenAccounts.derive(program, authority, mint).equals(source);
    String from = own ? "" : ", from token account " + source;
    if (!names.isVault(authority)) {
      from += (own ? ", from " : " on the authority of ") + authority;
    }
    SolanaAddress wallet = call.tokenAccounts.ownerOf(program, destination, mint).orElse(null);
    return call.pays(
        "pay %s to %s%s%s"
            .formatted(
                names.amount(amount, decimals, mint),
                wallet == null ? ofUnknownOwner(destination) : call.party(wallet),
                fee == null || fee.equals(U64.ZERO) ? "" : less(amount, decimals, fee),
                from),
        new Payment(0, wallet, destination, mint, amount, decimals, fee, null),
        authority,
        own);
  }

  private String less(U64 amount, int decimals, U64 fee) {
    if (fee.isAbove(amount)) {
      throw call.unknown();
    }
    BigInteger withheld = new BigInteger(fee.toString());
    return ", less a transfer fee of %s (%s arrives)"
        .formatted(
            Phrases.decimal(withheld, decimals),
            Phrases.decimal(new BigInteger(amount.toString()).subtract(withheld), decimals));
  }

  private Step approve(String amount, SolanaAddress delegate) {
    return call.handsOver(
        "let %s take up to %s from %s, at any time and with no further vote"
            .formatted(call.party(delegate), amount, plain(call.account(0))));
  }

  private Step setAuthority() {
    int type = call.data.u8();
    String power =
        call.pick(type, program == TokenProgram.SPL_TOKEN ? POWERS.subList(0, 4) : POWERS)
            + " "
            + (POWERS_OVER_AN_ACCOUNT.contains(type) ? source() : names.token(call.account(0)));
    return call.handsOver(
        call.readOption(call::readAddress)
            .map(holder -> "give " + power + " to " + call.party(holder))
            .orElse("give up " + power));
  }

  private Step mint(String amount) {
    SolanaAddress destination = call.account(1);
    return call.handsOver(
        "mint %s to %s"
            .formatted(
                amount,
                call.tokenAccounts
                    .ownerOf(program, destination, call.account(0))
                    .map(call::party)
                    .orElseGet(() -> ofUnknownOwner(destination))));
  }

  private Step burn(String amount) {
    return call.warns("destroy %s in %s".formatted(amount, plain(call.account(0))));
  }

  private Step unwrap() {
    String sol = call.readOption(call.data::u64).map(Cost::inSol).orElse("all the SOL");
    return takeSol("unwrap %s in %s, and send it".formatted(sol, plain(call.account(0))));
  }

  private Step takeSol(String how) {
    return call.handsOver(how + " to " + call.party(call.account(1)));
  }

  private Step initializeMint() {
    return call.handsOver(
        "create %s with %s decimals, which %s may mint and %s may freeze"
            .formatted(
                names.token(call.account(0)),
                call.data.u8(),
                call.party(call.readAddress()),
                call.readOption(call::readAddress).map(call::party).orElse("nobody")));
  }

  private Step initializeAccount(SolanaAddress owner) {
    return call.handsOver(
        "make %s a token account for %s, which %s owns with all its SOL"
            .formatted(
                names.party(call.account(0)), names.token(call.account(1)), call.party(owner)));
  }

  private Step initializeMultisig(List<SolanaAddress> signers) {
    return call.warns(
        "make %s a token multisig, for which any %s of %s can sign"
            .formatted(
                names.party(call.account(0)),
                call.data.u8(),
                signers.stream().map(call::party).toList()));
  }

  private Step question() {
    call.readRest();
    return call.says(
        "look up a size or an amount for %s, which changes nothing"
            .formatted(names.token(call.account(0))));
  }

  private String readAmountOf(SolanaAddress mint) {
    return names.amount(call.data.u64(), call.data.u8(), mint);
  }

  private String readUnitsOf(SolanaAddress account) {
    U64 amount = call.data.u64();
    return call.tokenAccounts
        .holdingOf(program, account)
        .map(holding -> names.amount(amount, holding.mint()))
        .orElse(amount + " base units of a token that these bytes do not name");
  }

  private String ofUnknownOwner(SolanaAddress account) {
    return "token account " + call.party(account) + ", whose owner these bytes do not show";
  }

  private String source() {
    return withToken(call.account(0));
  }

  private String withToken(SolanaAddress account) {
    return call.tokenAccounts
        .holdingOf(program, account)
        .map(holding -> ofMint(account, holding.mint()))
        .orElseGet(() -> plain(account));
  }

  private String ofMint(SolanaAddress account, SolanaAddress mint) {
    return plain(account) + " for " + names.token(mint);
  }

  private String plain(SolanaAddress account) {
    boolean vaults =
        call.tokenAccounts
            .holdingOf(program, account)
            .map(Holding::wallet)
            .filter(names::isVault)
            .isPresent();
    return (vaults ? "the vault's " : "") + "token account " + account;
  }
}
