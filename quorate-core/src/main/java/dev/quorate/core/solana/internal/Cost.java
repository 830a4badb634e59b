package dev.quorate.core.solana.internal;

import dev.quorate.core.U64;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The most that a transaction with one signer costs its fee payer, in lamports, by the rules of
 * Agave's fee and compute-budget-instruction crates.
 *
 * @param signatureFee for the payer's signature, and for each that a precompile checks
 * @param rent of the associated token accounts that it may create
 */
public record Cost(long signatureFee, U64 priorityFee, long rent) {
  public static final long LAMPORTS_PER_SIGNATURE = 5000;

  /** What an account must hold for each of its bytes. */
  public static final long RENT_PER_BYTE = 6960;

  private static final U64 MAX_UNITS = U64.of(1_400_000);
  private static final long DEFAULT_UNITS = 200_000;
  private static final long DEFAULT_BUILTIN_UNITS = 3000;

  /** Any other builtin counts as an ordinary program, which it may become: that errs upwards. */
  private static final Set<SolanaAddress> BUILTINS =
      Set.of(
          Transfer.SYSTEM_PROGRAM,
          ComputeBudget.PROGRAM,
          Precompile.ED25519.programId(),
          Precompile.SECP256K1.programId());

  /** Empty if a ComputeBudget instruction is unknown or repeated, which the runtime refuses. */
  public static Optional<Cost> of(List<Instruction> instructions) {
    Map<ComputeBudget.Setting, U64> settings = new EnumMap<>(ComputeBudget.Setting.class);
    long signatures = 1;
    long defaultUnits = 0;
    long rent = 0;
    for (Instruction instruction : instructions) {
      if (instruction.program().equals(ComputeBudget.PROGRAM)) {
        ComputeBudget budget = ComputeBudget.read(instruction.data()).orElse(null);
        if (budget == null || settings.put(budget.setting(), budget.value()) != null) {
          return Optional.empty();
        }
      } else if (Precompile.of(instruction.program()).isPresent()
          && instruction.data().length() > 0) {
        signatures += Byte.toUnsignedInt(instruction.data().toBytes()[0]);
      }
      defaultUnits +=
          BUILTINS.contains(instruction.program()) ? DEFAULT_BUILTIN_UNITS : DEFAULT_UNITS;
      rent += NewTokenAccount.mostRentOf(instruction);
    }
    U64 units = settings.getOrDefault(ComputeBudget.Setting.UNIT_LIMIT, U64.of(defaultUnits));
    U64 price = settings.getOrDefault(ComputeBudget.Setting.UNIT_PRICE, U64.ZERO);
    return Optional.of(
        new Cost(
            signatures * LAMPORTS_PER_SIGNATURE,
            priorityFee(units.isAbove(MAX_UNITS) ? MAX_UNITS : units, price),
            rent));
  }

  /** Such as "1.5 SOL". */
  public static String inSol(U64 lamports) {
    return decimal(lamports).movePointLeft(9).stripTrailingZeros().toPlainString() + " SOL";
  }

  public U64 fee() {
    return priorityFee.saturatingPlus(signatureFee);
  }

  public U64 total() {
    return fee().saturatingPlus(rent);
  }

  private static U64 priorityFee(U64 units, U64 microLamports) {
    BigInteger lamports =
        decimal(units)
            .multiply(decimal(microLamports))
            .movePointLeft(6)
            .setScale(0, RoundingMode.CEILING)
            .toBigInteger();
    return lamports.bitLength() > Long.SIZE ? U64.MAX : U64.fromBits(lamports.longValue());
  }

  private static BigDecimal decimal(U64 value) {
    return new BigDecimal(value.toString());
  }
}
