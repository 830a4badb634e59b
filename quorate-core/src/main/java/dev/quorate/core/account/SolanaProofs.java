package dev.quorate.core.account;

import dev.quorate.core.account.internal.SolanaForm;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.Instruction;
import java.util.List;

/**
 * Proofs carried by a signed Solana transaction (docs/reference/accounts-protocol.md). It has at
 * most one precompile instruction, at index 0, and then one instruction addressed to the consensus
 * key.
 */
public final class SolanaProofs {
  private SolanaProofs() {}

  /**
   * The instructions for an operation. The caller compiles them, and has the fee payer and each
   * native signer sign.
   *
   * @param natives native signers and session keys, which approve by signing the transaction
   * @param checked external signers' proofs for the precompile, all on one curve
   * @param inline external signers' Ed25519 and secp256k1 proofs that go in the instruction itself
   */
  public static List<Instruction> instructions(
      Consensus consensus,
      Operation operation,
      List<Bytes32> natives,
      List<Proof> checked,
      List<Proof> inline) {
    return new SolanaForm(consensus, operation).write(natives, checked, inline);
  }
}
