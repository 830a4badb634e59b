package dev.quorate.client.account.internal.solana;

import dev.quorate.client.account.Draft;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.WireMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A transaction that was built elsewhere. Only its instructions are kept: the vault pays the fee,
 * and the blockhash is filled in at execution.
 *
 * @param signatures none for a bare message
 */
public record ImportedTransaction(WireMessage message, List<Ed25519Signature> signatures) {
  private static final int MAX_CHARACTERS = 4096;
  private static final Ed25519Signature BLANK =
      Ed25519Signature.fromBytes(new byte[Ed25519Signature.LENGTH]);

  /** Base64 or Base58, however it is wrapped. A refusal never quotes the text. */
  public static ImportedTransaction read(String text) {
    String bare = text.replaceAll("[\\h\\v\\p{Cf}]", "").replaceFirst("^([\"'])(.*)\\1$", "$2");
    if (bare.length() > MAX_CHARACTERS) {
      throw new Refusal(ErrorCode.TOO_LARGE, "this is too long for a Solana transaction");
    }
    boolean mayBeBase58 = bare.matches("[1-9A-HJ-NP-Za-km-z]+");
    if (!mayBeBase58 && !bare.matches("[0-9A-Za-z+/_-]+={0,2}")) {
      throw Refusal.invalid("expected a Solana transaction or message, in Base64 or Base58");
    }
    Supplier<ImportedTransaction> asBase64 =
        () -> fromBytes(Base64Url.decode(bare.replace('+', '-').replace('/', '_')));
    try {
      return mayBeBase58 ? either(() -> fromBytes(Base58.decode(bare)), asBase64) : asBase64.get();
    } catch (Refusal refusal) {
      throw refusal.in(
          "read as %s, this is not a Solana transaction or message that can be imported"
              .formatted(mayBeBase58 ? "Base58" : "Base64"));
    }
  }

  /**
   * {@code tables} gives a lookup table's entry by its index, and is asked only if there is one.
   */
  public Draft draftFor(
      SolanaAddress vault, BiFunction<SolanaAddress, Integer, SolanaAddress> tables) {
    List<String> notes = new ArrayList<>();
    requireOnlySigner(vault, notes);
    List<SolanaAddress> lookedUp =
        message.lookups().stream().map(each -> tables.apply(each.table(), each.index())).toList();
    if (lookedUp.contains(vault)) {
      throw Refusal.invalid("it takes the vault from a lookup table, so it was not built for it");
    }
    Payload.OnSolana payload =
        TableChoice.smallest(message.instructions(lookedUp), message.lookups(), lookedUp, vault);
    if (!payload.tables().isEmpty()) {
      notes.add(
          "It fits a transaction only with a lookup table. The server checks the table's entries"
              + " against its node before the vault signs.");
    }
    int seat = message.signers().indexOf(vault);
    if (seat >= 0 && seat < signatures.size() && !signatures.get(seat).equals(BLANK)) {
      notes.add(
          "WARNING: It already carries a signature in the vault's place, so it may have been"
              + " paid.");
    }
    return new Draft(payload, List.of(), notes);
  }

  /** Whether these are its instructions, as far as that can be told without its tables. */
  boolean matches(List<Instruction> instructions) {
    List<WireMessage.Call> calls = message.calls();
    return instructions.size() == calls.size()
        && IntStream.range(0, calls.size())
            .allMatch(i -> matches(calls.get(i), instructions.get(i)));
  }

  private boolean matches(WireMessage.Call call, Instruction instruction) {
    List<Instruction.Account> listed = message.listed();
    return instruction.program().equals(listed.get(call.program()).address())
        && instruction.data().equals(call.data())
        && instruction.accounts().size() == call.accounts().size()
        && IntStream.range(0, call.accounts().size())
            .allMatch(
                i -> {
                  int index = call.accounts().get(i);
                  Instruction.Account account = instruction.accounts().get(i);
                  return index < listed.size()
                      ? account.equals(listed.get(index))
                      : !account.signer();
                });
  }

  private static ImportedTransaction fromBytes(byte[] bytes) {
    Supplier<ImportedTransaction> asMessage =
        () ->
            new ImportedTransaction(
                WireMessage.read(new ByteReader(bytes, ErrorCode.INVALID_INPUT)), List.of());
    Supplier<ImportedTransaction> asTransaction =
        () -> {
          ByteReader in = new ByteReader(bytes, ErrorCode.INVALID_INPUT);
          List<Ed25519Signature> signatures = WireMessage.readSignatures(in);
          return new ImportedTransaction(WireMessage.read(in), signatures);
        };
    return startsWithSignatures(bytes) ? either(asTransaction, asMessage) : asMessage.get();
  }

  /** If neither reading works, the likely one says why. */
  private static <T> T either(Supplier<T> likely, Supplier<T> unlikely) {
    try {
      return likely.get();
    } catch (Refusal refusal) {
      try {
        return unlikely.get();
      } catch (Refusal neither) {
        throw refusal;
      }
    }
  }

  /** A legacy message starts with the same count as its transaction, so this can be chance. */
  private static boolean startsWithSignatures(byte[] bytes) {
    int count = bytes.length == 0 ? 0 : Byte.toUnsignedInt(bytes[0]);
    int messageAt = 1 + count * Ed25519Signature.LENGTH;
    if (messageAt >= bytes.length) {
      return false;
    }
    int first = Byte.toUnsignedInt(bytes[messageAt]);
    return count == 0 || first == count || first >= WireMessage.VERSIONED;
  }

  private void requireOnlySigner(SolanaAddress vault, List<String> notes) {
    List<SolanaAddress> others = new ArrayList<>(message.signers());
    SolanaAddress feePayer = others.get(0);
    boolean onlyPays =
        message.calls().stream()
            .noneMatch(call -> call.program() == 0 || call.accounts().contains(0));
    if (onlyPays && !feePayer.equals(vault)) {
      others.remove(feePayer);
      notes.add("It was built for " + feePayer + " to pay the fee. The vault pays it instead.");
    }
    others.remove(vault);
    if (!others.isEmpty()) {
      throw Refusal.invalid(
          "this transaction needs the signature of %s, and only the vault can sign here; build it with %s as its only signer"
              .formatted(
                  others.stream().map(Object::toString).collect(Collectors.joining(" and ")),
                  vault));
    }
  }
}
