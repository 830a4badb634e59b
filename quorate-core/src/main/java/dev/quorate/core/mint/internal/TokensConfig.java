package dev.quorate.core.mint.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.mint.Governors;
import dev.quorate.core.quorum.Quorum;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The content of a tokens.json that has passed the load checks.
 *
 * @param signature the trust root's, over the governors alone: fees and names are not signed
 */
public record TokensConfig(
    @Nullable Ed25519Signature signature,
    List<Token> tokens,
    Map<U64, NamedQuorum> namedGovernors) {
  private static final U64 MOB = U64.ZERO;
  private static final U64 DEFAULT_MOB_FEE = U64.of(400_000_000);
  private static final U64 LOWEST_MOB_FEE = U64.of(10_000);
  private static final U64 HIGHEST_MOB_FEE = U64.of(999_999_999_999L);
  private static final int FEE_STEP = 128;

  /** One entry, as it was written. */
  public record Token(
      U64 id,
      @Nullable U64 minimumFee,
      boolean allowAnyFee,
      Map<String, SignerIdentity> identities,
      @Nullable SignerIdentity governors) {

    U64 fee() {
      if (minimumFee == null && !id.equals(MOB)) {
        throw TokensError.refusal("MissingMinimumFee", "token " + id + " needs a minimum_fee");
      }
      return minimumFee == null ? DEFAULT_MOB_FEE : minimumFee;
    }
  }

  /** The load checks, in MobileCoin's order. */
  public static TokensConfig load(@Nullable Ed25519Signature signature, List<Token> tokens) {
    Set<U64> ids = new HashSet<>();
    for (Token token : tokens) {
      if (!ids.add(token.id())) {
        throw TokensError.refusal(
            "DuplicateTokenConfig", "token " + token.id() + " is listed twice");
      }
    }
    if (!ids.contains(MOB)) {
      throw TokensError.refusal("MissingMobConfig", "token 0 must be listed");
    }
    IdentityResolver resolver = new IdentityResolver();
    Map<U64, NamedQuorum> governors = new TreeMap<>();
    for (Token token : tokens) {
      requireLoadableFee(token);
      if (token.governors() != null) {
        governors.put(token.id(), resolveGovernors(token, token.governors(), resolver));
      }
    }
    return new TokensConfig(signature, List.copyOf(tokens), Collections.unmodifiableMap(governors));
  }

  public Governors governors() {
    Map<U64, Quorum> byToken = new TreeMap<>();
    namedGovernors.forEach((token, named) -> byToken.put(token, named.quorum()));
    return new Governors(byToken);
  }

  public TokensConfig signedWith(Ed25519Signature next) {
    return new TokensConfig(next, tokens, namedGovernors);
  }

  /** What a node adds before it uses the file. */
  public void requireFitForNode(Ed25519PublicKey trustRoot, int blockVersion) {
    for (Token token : tokens) {
      if (token.fee().equals(U64.ZERO) || token.fee().bits() % FEE_STEP != 0) {
        throw TokensError.refusal(
            "InvalidFee",
            "the fee of token %s is %s; it must be a multiple of 128, and at least 128"
                .formatted(token.id(), token.fee()));
      }
    }
    if (!namedGovernors.isEmpty() && signature == null) {
      throw TokensError.refusal(
          "MissingGovernorsSignature",
          "have the trust root sign the file, with mint sign-governors");
    }
    if (!namedGovernors.isEmpty() && !trustRoot.hasSigned(governors(), requireNonNull(signature))) {
      throw TokensError.refusal(
          "InvalidGovernorsSignature",
          "the trust root " + trustRoot + " did not sign these governors");
    }
    requireSupportedAt(blockVersion);
  }

  public void requireSupportedAt(int blockVersion) {
    namedGovernors.forEach(
        (token, named) -> {
          if (!named.quorum().groups().isEmpty()
              && blockVersion < MintRules.FIRST_NESTING_VERSION) {
            throw TokensError.refusal(
                "NestedMultiSigGovernorsNotSupported",
                "the governors of token %s are nested, which needs block version 3, not %d"
                    .formatted(token, blockVersion));
          }
        });
  }

  private static void requireLoadableFee(Token token) {
    U64 fee = token.fee();
    boolean isMob = token.id().equals(MOB);
    if (isMob
        && !token.allowAnyFee()
        && (LOWEST_MOB_FEE.isAbove(fee) || fee.isAbove(HIGHEST_MOB_FEE))) {
      throw TokensError.refusal(
          "FeeOutOfBounds",
          "the fee of token 0 must be from 10^4 to below 10^12, unless allow_any_fee is set");
    }
    if (!isMob && token.allowAnyFee()) {
      throw TokensError.refusal(
          "AllowAnyFeeNotAllowed", "allow_any_fee is for token 0 only, not token " + token.id());
    }
  }

  private static NamedQuorum resolveGovernors(
      Token token, SignerIdentity governors, IdentityResolver resolver) {
    if (token.id().equals(MOB)) {
      throw TokensError.refusal("MintConfigNotAllowed", "token 0 cannot have governors");
    }
    try {
      return resolver.resolve(governors, token.identities());
    } catch (Refusal cause) {
      throw TokensError.refusal(
          "InvalidSignerSet", "the governors of token " + token.id() + ": " + cause.getMessage());
    }
  }
}
