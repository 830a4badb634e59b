package dev.quorate.acceptance.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.account.internal.Payment;
import dev.quorate.core.account.internal.Payments;
import dev.quorate.core.account.internal.Phrases;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.KnownTokens;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * What voters read of Solana instructions. An input names each address by one byte, from a pool,
 * since no fuzzer would find a program's address or a derived one by itself.
 */
final class WordsTargets {
  private static final SolanaAddress VAULT = Seeds.address(1);
  private static final SolanaAddress PAYEE = Seeds.address(2);
  private static final SolanaAddress MINT = KnownTokens.ALL.get(0).mint();
  private static final SolanaAddress STAKE =
      SolanaAddress.fromBase58("Stake11111111111111111111111111111111111111");
  private static final SolanaAddress LOADER =
      SolanaAddress.fromBase58("BPFLoaderUpgradeab1e11111111111111111111111");

  private static final List<SolanaAddress> POOL =
      Stream.concat(
              Stream.of(
                  VAULT,
                  PAYEE,
                  Seeds.address(3),
                  MINT,
                  STAKE,
                  LOADER,
                  Transfer.SYSTEM_PROGRAM,
                  NewTokenAccount.PROGRAM,
                  ComputeBudget.PROGRAM,
                  Memo.PROGRAM,
                  SolanaAddress.fromBase58("SysvarC1ock11111111111111111111111111111111")),
              Stream.of(TokenProgram.values())
                  .flatMap(
                      each ->
                          Stream.of(
                              each.address(),
                              each.accountOf(VAULT, MINT),
                              each.accountOf(PAYEE, MINT))))
          .toList();

  private static final AccountState STATE = state();

  private WordsTargets() {}

  static List<Target<?>> all() {
    return List.of(
        new Target<>(
            "solana-words",
            seeds().stream().map(WordsTargets::write).toList(),
            WordsTargets::read,
            (input, payload) -> check(payload)));
  }

  private static void check(Payload.Solana payload) {
    List<String> lines = payload.inWordsFor(STATE);
    List<Payment> payments = Payments.of(payload, STATE);
    lines.forEach(Target::assertPrintable);
    payload.inWords().forEach(Target::assertPrintable);
    assertThat(lines)
        .as("no line starts with someone's text")
        .allMatch(line -> line.matches("[A-Z].*"));

    // What a spending limit would take for a payment is in the table, and the table's wallets hold.
    payload.instructions().stream()
        .filter(each -> TokenTransfer.decode(each).filter(WordsTargets::feeIsTooHigh).isEmpty())
        .flatMap(each -> TokenTransfer.orSol(each).stream())
        .filter(transfer -> transfer.authority().equals(VAULT))
        .forEach(
            transfer ->
                assertThat(payments)
                    .anyMatch(
                        each ->
                            each.destination().equals(transfer.destination())
                                && each.amount().equals(transfer.amount())));
    payments.forEach(payment -> checkPayee(payment, String.join("\n", lines)));

    if (Payments.onlyPays(payload, STATE)) {
      assertThat(lines.stream().filter(line -> line.startsWith("Pay "))).hasSameSizeAs(payments);
      assertThat(lines.stream().filter(Phrases::isWarning))
          .allMatch(line -> line.matches("WARNING: .*(network fee|ComputeBudget|looks like).*"));
    }
  }

  private static boolean feeIsTooHigh(TokenTransfer transfer) {
    return transfer.fee() != null && transfer.fee().isAbove(transfer.amount());
  }

  private static void checkPayee(Payment payment, String words) {
    SolanaAddress wallet = payment.wallet();
    SolanaAddress mint = payment.mint();
    assertThat(words).contains((wallet == null ? payment.destination() : wallet).toString());
    if (wallet != null && mint != null) {
      assertThat(Stream.of(TokenProgram.values()).map(each -> each.accountOf(wallet, mint)))
          .contains(payment.destination());
    }
  }

  private static Payload.Solana read(byte[] input) {
    ByteReader in = new ByteReader(input, ErrorCode.INVALID_INPUT);
    return new Payload.Solana(
        in.list(
            in.u8() % 8,
            () ->
                new Instruction(
                    fromPool(in),
                    in.list(in.u8() % 10, () -> new Instruction.Account(fromPool(in), false, true)),
                    Blob.fromBytes(in.bytes(in.u8())))));
  }

  private static SolanaAddress fromPool(ByteReader in) {
    return POOL.get(in.u8() % POOL.size());
  }

  private static byte[] write(List<Instruction> instructions) {
    ByteWriter out = new ByteWriter().u8(instructions.size());
    for (Instruction each : instructions) {
      out.u8(POOL.indexOf(each.program())).u8(each.accounts().size());
      each.accounts().forEach(account -> out.u8(POOL.indexOf(account.address())));
      out.u8(each.data().length()).bytes(each.data());
    }
    return out.toBytes();
  }

  private static List<List<Instruction>> seeds() {
    U64 amount = U64.of(5);
    Instruction sol = Transfer.ofSol(VAULT, PAYEE, amount);
    List<Instruction.Account> eight =
        POOL.stream().limit(8).map(each -> new Instruction.Account(each, false, true)).toList();
    Blob zeros = Blob.fromBytes(new byte[116]);
    return List.of(
        List.of(new ComputeBudget(ComputeBudget.Setting.UNIT_PRICE, amount).toInstruction(), sol),
        List.of(Transfer.ofToken(VAULT, PAYEE, MINT, amount, 6)),
        List.of(
            new NewTokenAccount(VAULT, PAYEE, MINT, TokenProgram.TOKEN_2022).toInstruction(),
            new Memo("a \"memo\"").toInstruction(),
            TokenTransfer.between(TokenProgram.TOKEN_2022, VAULT, PAYEE, MINT, amount, 6)
                .withFee(U64.of(1))
                .toInstruction()),
        Stream.of(Transfer.SYSTEM_PROGRAM, TokenProgram.TOKEN_2022.address(), STAKE, LOADER)
            .map(program -> new Instruction(program, eight, zeros))
            .toList());
  }

  private static AccountState state() {
    Signer signer = Signer.of(Signer.Type.NATIVE, Seeds.key(4), EnumSet.allOf(Permission.class));
    Account account =
        new Account(
            "fuzz",
            Seeds.key(1),
            2,
            Accounts.newConsensus(Bytes32.ZERO, List.of(signer), 1, 0),
            List.of(),
            0);
    AddressBook.Entry payee =
        new AddressBook.Entry(AddressBook.Kind.PAYEE, PAYEE.bytes(), "Supplier");
    return AccountState.of(account).withBook(AddressBook.EMPTY.with(payee));
  }
}
