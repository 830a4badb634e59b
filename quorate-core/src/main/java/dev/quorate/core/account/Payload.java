package dev.quorate.core.account;

import dev.quorate.core.account.internal.Consequences;
import dev.quorate.core.account.internal.PayloadCodec;
import dev.quorate.core.account.internal.PayloadWords;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.solana.Instruction;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a transaction does. Its bytes are what signers approve
 * (docs/reference/accounts-protocol.md).
 */
public sealed interface Payload {
  int MAX_BYTES = 65_536;

  /** Instructions that the vault signs and pays for. The blockhash is filled in at execution. */
  record Solana(List<Instruction> instructions) implements Payload {
    public Solana {
      Checks.inRange("the number of instructions", instructions.size(), 1, 255);
      instructions = List.copyOf(instructions);
    }
  }

  /**
   * Actions of a NEAR account that has the vault as an access key. Nonce and block hash are filled
   * in at execution.
   */
  record Near(AccountId signer, AccountId receiver, List<NearAction> actions) implements Payload {
    public Near {
      actions = List.copyOf(actions);
    }
  }

  /** Bytes for the vault to sign. */
  record Statement(Blob content) implements Payload, Message {
    /**
     * No Solana message begins with 0xFF, and it is too long for a digest, so it can never be a
     * transaction.
     */
    @Override
    public byte[] signedBytes() {
      return new ByteWriter()
          .u8(0xFF)
          .text("Quorate vault signed message v1:\n")
          .bytes(content)
          .toBytes();
    }
  }

  /** Changes to the account, which hold together or not at all. */
  record Settings(List<SettingsAction> actions) implements Payload {
    public Settings {
      Checks.inRange("the number of actions", actions.size(), 1, 255);
      actions = List.copyOf(actions);
    }
  }

  /** Accepts only the one encoding that {@link #toBytes} gives. */
  static Payload fromBytes(byte[] bytes) {
    return PayloadCodec.read(bytes);
  }

  default byte[] toBytes() {
    return PayloadCodec.write(this);
  }

  default Bytes32 hash() {
    return Bytes32.sha256(toBytes());
  }

  /** What it does, a line for each step, worked out from the payload alone. */
  default List<String> inWords() {
    return PayloadWords.of(this);
  }

  /** The same, and then what running it now would mean for this account. Show this to a voter. */
  default List<String> inWordsFor(Account account) {
    return Stream.concat(inWords().stream(), Consequences.of(this, account).stream()).toList();
  }
}
