package dev.quorate.client.solana.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.TokenProgram;
import java.util.Map;
import java.util.Optional;

/**
 * What Token-2022's extensions mean for a payment. The numbers are those of its ExtensionType. One
 * that is not known here may change what a transfer does, so it is refused.
 */
public final class TokenRules {
  private static final int TRANSFER_FEE = 1;
  private static final int CONFIDENTIAL_ACCOUNT = 5;
  private static final int DEFAULT_ACCOUNT_STATE = 6;
  private static final int MEMO_TRANSFER = 8;
  private static final int NON_TRANSFERABLE = 9;
  private static final int INTEREST_BEARING = 10;
  private static final int PERMANENT_DELEGATE = 12;
  private static final int TRANSFER_HOOK = 14;
  private static final int SCALED_UI_AMOUNT = 25;
  private static final int PAUSABLE = 26;

  /** PermissionedBurn. Up to it, those not named above leave an ordinary transfer alone. */
  private static final int LAST_KNOWN = 28;

  private static final int CONFIDENTIAL_ACCOUNT_BYTES = 295;
  private static final int ALLOWS_OPEN_CREDITS_AT = 262;

  private static final Map<Integer, String> REFUSED =
      Map.of(
          NON_TRANSFERABLE, "NonTransferable: it cannot be sent at all",
          INTEREST_BEARING,
              "InterestBearingConfig: wallets show its amounts with interest, so a typed amount has"
                  + " two meanings",
          SCALED_UI_AMOUNT,
              "ScaledUiAmount: wallets show its amounts scaled, so a typed amount has two"
                  + " meanings");

  private TokenRules() {}

  public static void requirePayable(Mint mint, String name) {
    Extensions extensions = mint.extensions();
    for (int type : extensions.byType().keySet()) {
      if (REFUSED.containsKey(type)) {
        throw refusal(name, REFUSED.get(type));
      }
    }
    requireKnown(extensions, name);
    Optional<SolanaAddress> hook =
        extensions
            .find(TRANSFER_HOOK, 2 * Bytes32.LENGTH)
            .flatMap(in -> address(afterAuthority(in)));
    if (hook.isPresent()) {
      throw refusal(
          name,
          "TransferHook: each transfer runs program %s; build the transaction with the issuer's tools, and import it"
              .formatted(hook.get()));
    }
    if (extensions
        .find(PAUSABLE, Bytes32.LENGTH + 1)
        .filter(in -> afterAuthority(in).u8() != 0)
        .isPresent()) {
      throw refusal(name, "Pausable, and its issuer has paused all transfers");
    }
  }

  public static void requireNewAccountsWork(Mint mint, String name) {
    if (mint.extensions()
        .find(DEFAULT_ACCOUNT_STATE, 1)
        .filter(in -> in.u8() == TokenAccount.FROZEN)
        .isPresent()) {
      throw refusal(
          name,
          "DefaultAccountState: a new token account is frozen, so the payee needs one that the"
              + " issuer has thawed");
    }
  }

  public static void requireReceives(TokenAccount account, String name) {
    requireKnown(account.extensions(), name);
    Optional<ByteReader> confidential =
        account.extensions().find(CONFIDENTIAL_ACCOUNT, CONFIDENTIAL_ACCOUNT_BYTES);
    if (confidential.isPresent()) {
      confidential.get().bytes(ALLOWS_OPEN_CREDITS_AT);
      if (confidential.get().u8() == 0) {
        throw refusal(name, "ConfidentialTransferAccount, and takes only confidential transfers");
      }
    }
  }

  public static boolean requiresMemo(TokenAccount account) {
    return account.extensions().find(MEMO_TRANSFER, 1).filter(in -> in.u8() != 0).isPresent();
  }

  public static Optional<SolanaAddress> permanentDelegate(Mint mint) {
    return mint.extensions().find(PERMANENT_DELEGATE, Bytes32.LENGTH).flatMap(TokenRules::address);
  }

  public static Optional<TransferFees> transferFees(Mint mint) {
    return mint.extensions().find(TRANSFER_FEE, TransferFees.BYTES).map(TransferFees::read);
  }

  /** The size of a new associated token account, whose extensions follow from its mint's. */
  public static int newAccountBytes(Mint mint) {
    if (mint.program() == TokenProgram.SPL_TOKEN) {
      return Extensions.TOKEN_ACCOUNT_BYTES;
    }
    // The kind and ImmutableOwner; then the withheld fee, the hook's flag and PausableAccount.
    int always = Extensions.TOKEN_ACCOUNT_BYTES + 5;
    Map<Integer, Integer> added = Map.of(TRANSFER_FEE, 12, TRANSFER_HOOK, 5, PAUSABLE, 4);
    return always
        + mint.extensions().byType().keySet().stream()
            .mapToInt(type -> added.getOrDefault(type, 0))
            .sum();
  }

  private static void requireKnown(Extensions extensions, String name) {
    for (int type : extensions.byType().keySet()) {
      if (type == Extensions.UNREADABLE) {
        throw Refusal.invalid(name + " has Token-2022 extensions that cannot be read");
      }
      if (type > LAST_KNOWN) {
        throw refusal(name, "number " + type + ", which this version of Quorate does not know");
      }
    }
  }

  private static ByteReader afterAuthority(ByteReader in) {
    in.bytes32();
    return in;
  }

  /** In an extension, zeros stand for none. */
  private static Optional<SolanaAddress> address(ByteReader in) {
    return Optional.of(in.bytes32())
        .filter(bytes -> !bytes.equals(Bytes32.ZERO))
        .map(SolanaAddress::new);
  }

  private static Refusal refusal(String name, String extension) {
    return Refusal.invalid(name + " has the Token-2022 extension " + extension);
  }
}
