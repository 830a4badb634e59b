package dev.quorate.core.account;

import dev.quorate.core.Refusal;
import dev.quorate.core.account.internal.PayloadCodec;
import dev.quorate.core.account.internal.PayloadWords;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.NearAction;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import java.util.List;
import java.util.Set;

/**
 * What a transaction does. Its bytes are what signers approve
 * (docs/reference/accounts-protocol.md).
 */
public sealed interface Payload {
  int MAX_BYTES = 65_536;

  /** One Solana transaction, which the vault signs and pays for. */
  sealed interface OnSolana extends Payload {
    List<Instruction> instructions();

    default List<AddressTable> tables() {
      return List.of();
    }

    /** Unsigned. The blockhash is filled in at execution. */
    default SolanaTransaction compile(SolanaAddress vault, Bytes32 recentBlockhash) {
      return SolanaTransaction.compile(vault, instructions(), tables(), recentBlockhash);
    }
  }

  /** Instructions whose every address is in the message that the vault signs. */
  record Solana(List<Instruction> instructions) implements Payload, OnSolana {
    public Solana {
      Checks.inRange("the number of instructions", instructions.size(), 1, 255);
      instructions = List.copyOf(instructions);
    }
  }

  /**
   * Instructions that fit a transaction only with lookup tables. They do what they say only if the
   * tables on the chain hold these entries, so whoever signs for the vault must check that.
   */
  record SolanaWithTables(List<Instruction> instructions, List<AddressTable> tables)
      implements OnSolana {
    public SolanaWithTables {
      Checks.inRange("the number of instructions", instructions.size(), 1, 255);
      Checks.inRange("the number of lookup tables", tables.size(), 1, 255);
      instructions = List.copyOf(instructions);
      tables = List.copyOf(tables);
    }
  }

  /** One decision for several Solana transactions. Each part lands, or does not, by itself. */
  record Batch(List<Solana> parts) implements Payload {
    public static final int MAX_PARTS = 100;
    public static final int MAX_ENCODED_BYTES = 393_216;

    public Batch {
      Checks.inRange("the number of parts in a batch", parts.size(), 1, MAX_PARTS);
      if (Set.copyOf(parts).size() != parts.size()) {
        throw Refusal.invalid(
            "two parts of the batch are the same, and Solana would take only one");
      }
      parts = List.copyOf(parts);
    }

    /** Of the parts' hashes, so that one part can be checked without the others' bytes. */
    @Override
    public Bytes32 hash() {
      return PayloadCodec.hashOf(this);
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

  /**
   * What it does, in lines of plain text, worked out from the payload alone. A line that starts
   * with "WARNING" or "NOT UNDERSTOOD" should stand out.
   */
  default List<String> inWords() {
    return PayloadWords.of(this);
  }

  /**
   * The same with the names in the account's address book, and with what running it now would mean
   * for this account. Show this to a voter.
   */
  default List<String> inWordsFor(AccountState state) {
    return PayloadWords.forVoter(this, state);
  }

  /** As {@link #inWordsFor(AccountState)}, but without the address book's names and warnings. */
  default List<String> inWordsFor(Account account) {
    return PayloadWords.forVoter(this, account);
  }
}
