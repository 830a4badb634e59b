package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.near.AccountId;
import dev.quorate.core.near.internal.Borsh;
import dev.quorate.core.near.internal.BorshReader;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The binary form of payloads (docs/reference/accounts-protocol.md). Each payload has exactly one.
 */
public final class PayloadCodec {
  private static final int WITH_TABLES = 4;
  private static final int BATCH = 5;
  // No payload starts with it, so a batch's hash is no other payload's.
  private static final int BATCH_COMMITMENT = 0xFF;
  private static final List<AddressBook.Kind> KINDS =
      List.of(AddressBook.Kind.SIGNER, AddressBook.Kind.PAYEE, AddressBook.Kind.TOKEN);

  private PayloadCodec() {}

  public static byte[] write(Payload payload) {
    ByteWriter out = new ByteWriter();
    if (payload instanceof Payload.Solana solana) {
      writeInstructions(out.u8(0), solana);
    } else if (payload instanceof Payload.SolanaWithTables solana) {
      writeInstructions(out.u8(WITH_TABLES), solana);
      out.u8(solana.tables().size());
      solana.tables().forEach(table -> write(out, table));
    } else if (payload instanceof Payload.Batch batch) {
      out.u8(BATCH).u8(batch.parts().size());
      batch.parts().forEach(part -> out.bytes(write(part)));
    } else if (payload instanceof Payload.Near near) {
      Borsh.actions(
          out.u8(1).fields(near.signer().value(), near.receiver().value()), near.actions());
    } else if (payload instanceof Payload.Statement statement) {
      out.u8(2).sized(statement.content().toBytes());
    } else {
      List<SettingsAction> actions = ((Payload.Settings) payload).actions();
      out.u8(3).u8(actions.size());
      actions.forEach(action -> write(out, action));
    }
    return withinLimit(out.toBytes());
  }

  public static Payload read(byte[] bytes) {
    ByteReader in = new ByteReader(withinLimit(bytes), ErrorCode.INVALID_INPUT);
    Payload payload =
        switch (in.u8()) {
          case 0 -> new Payload.Solana(readInstructions(in));
          case 1 ->
              new Payload.Near(
                  new AccountId(in.text()), new AccountId(in.text()), BorshReader.actions(in));
          case 2 -> new Payload.Statement(Blob.fromBytes(in.sized()));
          case 3 -> new Payload.Settings(in.list(in.u8(), () -> readAction(in)));
          case WITH_TABLES ->
              new Payload.SolanaWithTables(
                  readInstructions(in), in.list(in.u8(), () -> readTable(in)));
          case BATCH -> new Payload.Batch(in.list(in.u8(), () -> readPart(in)));
          default -> throw in.malformed("the kind of payload is unknown");
        };
    // Otherwise what is shown could differ from what was hashed.
    if (!Arrays.equals(write(payload), bytes)) {
      throw in.malformed("the payload is not in its one canonical form");
    }
    return payload;
  }

  public static Bytes32 hashOf(Payload.Batch batch) {
    ByteWriter out = new ByteWriter().u8(BATCH_COMMITMENT).u8(batch.parts().size());
    batch.parts().forEach(part -> out.bytes(part.hash()));
    return out.sha256();
  }

  private static byte[] withinLimit(byte[] bytes) {
    boolean batch = bytes.length > 0 && bytes[0] == BATCH;
    int limit = batch ? Payload.Batch.MAX_ENCODED_BYTES : Payload.MAX_BYTES;
    if (bytes.length > limit) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          (batch ? "a batch" : "a payload") + " is limited to " + limit + " bytes");
    }
    return bytes;
  }

  private static Payload.Solana readPart(ByteReader in) {
    if (in.u8() != 0) {
      throw in.malformed("a batch's part must be Solana instructions without lookup tables");
    }
    return new Payload.Solana(readInstructions(in));
  }

  private static void writeInstructions(ByteWriter out, Payload.OnSolana solana) {
    out.u8(solana.instructions().size());
    solana.instructions().forEach(instruction -> write(out, instruction));
  }

  private static List<Instruction> readInstructions(ByteReader in) {
    return in.list(in.u8(), () -> readInstruction(in));
  }

  private static AddressTable readTable(ByteReader in) {
    SolanaAddress table = address(in);
    SortedMap<Integer, SolanaAddress> entries = new TreeMap<>();
    for (int left = in.u8(); left > 0; left--) {
      entries.put(in.u8(), address(in));
    }
    return new AddressTable(table, entries);
  }

  private static void write(ByteWriter out, AddressTable table) {
    out.bytes(table.address().bytes()).u8(table.entries().size());
    table.entries().forEach((index, address) -> out.u8(index).bytes(address.bytes()));
  }

  private static void write(ByteWriter out, Instruction instruction) {
    out.bytes(instruction.program().bytes()).u8(instruction.accounts().size());
    instruction
        .accounts()
        .forEach(
            account ->
                out.bytes(account.address().bytes())
                    .u8((account.signer() ? 1 : 0) | (account.writable() ? 2 : 0)));
    out.sized(instruction.data().toBytes());
  }

  private static Instruction readInstruction(ByteReader in) {
    return new Instruction(
        address(in),
        in.list(
            in.u8(),
            () -> {
              SolanaAddress address = address(in);
              int flags = in.u8();
              return new Instruction.Account(address, (flags & 1) != 0, (flags & 2) != 0);
            }),
        Blob.fromBytes(in.sized()));
  }

  private static void write(ByteWriter out, SettingsAction action) {
    if (action instanceof SettingsAction.AddSigner add) {
      write(out.u8(0), add.signer());
    } else if (action instanceof SettingsAction.RemoveSigner remove) {
      out.u8(1).bytes(remove.key());
    } else if (action instanceof SettingsAction.SetThreshold set) {
      out.u8(2).u16(set.threshold());
    } else if (action instanceof SettingsAction.SetTimeLock set) {
      out.u8(3).u32(set.seconds());
    } else if (action instanceof SettingsAction.MigrateToV2) {
      out.u8(4);
    } else if (action instanceof SettingsAction.CreatePolicy create) {
      write(out.u8(5), create.terms());
    } else if (action instanceof SettingsAction.UpdatePolicy update) {
      write(out.u8(6).u32(update.id()), update.terms());
    } else if (action instanceof SettingsAction.RemovePolicy remove) {
      out.u8(7).u32(remove.id());
    } else if (action instanceof SettingsAction.SetPriorityFeeCap set) {
      out.u8(8).u64(set.lamports());
    } else if (action instanceof SettingsAction.SetFeeBudget set) {
      out.u8(9).u32(set.id()).u64(set.lamports()).u32(set.periodSeconds());
    } else if (action instanceof SettingsAction.RequireUserVerification) {
      out.u8(10);
    } else if (action instanceof SettingsAction.SetName set) {
      out.u8(12)
          .u8(KINDS.indexOf(set.entry().kind()))
          .bytes(set.entry().key())
          .fields(set.entry().name());
    } else if (action instanceof SettingsAction.RemoveName remove) {
      out.u8(13).u8(KINDS.indexOf(remove.kind())).bytes(remove.key());
    } else {
      out.u8(11).bytes(((SettingsAction.RemoveEverywhere) action).key());
    }
  }

  private static SettingsAction readAction(ByteReader in) {
    return switch (in.u8()) {
      case 0 -> new SettingsAction.AddSigner(readSigner(in));
      case 1 -> new SettingsAction.RemoveSigner(in.bytes32());
      case 2 -> new SettingsAction.SetThreshold(in.u16());
      case 3 -> new SettingsAction.SetTimeLock(in.u32());
      case 4 -> new SettingsAction.MigrateToV2();
      case 5 -> new SettingsAction.CreatePolicy(readTerms(in));
      case 6 -> new SettingsAction.UpdatePolicy(in.u32(), readTerms(in));
      case 7 -> new SettingsAction.RemovePolicy(in.u32());
      case 8 -> new SettingsAction.SetPriorityFeeCap(in.u64());
      case 9 -> new SettingsAction.SetFeeBudget(in.u32(), in.u64(), in.u32());
      case 10 -> new SettingsAction.RequireUserVerification();
      case 11 -> new SettingsAction.RemoveEverywhere(in.bytes32());
      case 12 ->
          new SettingsAction.SetName(new AddressBook.Entry(readKind(in), in.bytes32(), in.text()));
      case 13 -> new SettingsAction.RemoveName(readKind(in), in.bytes32());
      default -> throw in.malformed("the settings action is unknown");
    };
  }

  private static AddressBook.Kind readKind(ByteReader in) {
    int tag = in.u8();
    if (tag >= KINDS.size()) {
      throw in.malformed("the kind of name is unknown");
    }
    return KINDS.get(tag);
  }

  private static void write(ByteWriter out, Signer signer) {
    out.u8(signer.type().tag())
        .sized(signer.publicKey().toBytes())
        .u8(Permission.toMask(signer.permissions()))
        .fields(signer.rpId());
  }

  private static Signer readSigner(ByteReader in) {
    return new Signer(
        Signer.Type.fromTag(in.u8()),
        Blob.fromBytes(in.sized()),
        Permission.fromMask(in.u8()),
        in.text());
  }

  private static void write(ByteWriter out, PolicyTerms terms) {
    if (terms.rule() instanceof PolicyTerms.SpendingLimit limit) {
      write(out.u8(0), limit.mint() == null ? List.of() : List.of(limit.mint()));
      write(out.u64(limit.amount()).u32(limit.periodSeconds()), limit.destinations());
    } else {
      write(out.u8(1), ((PolicyTerms.AllowedPrograms) terms.rule()).programs());
    }
    out.u8(terms.signers().size());
    terms.signers().forEach(signer -> write(out, signer));
    out.u16(terms.threshold())
        .u32(terms.timeLockSeconds())
        .u32(terms.startsAt())
        .u32(terms.expiresAt());
  }

  private static PolicyTerms readTerms(ByteReader in) {
    PolicyTerms.Rule rule =
        switch (in.u8()) {
          case 0 ->
              new PolicyTerms.SpendingLimit(
                  addresses(in).stream().findFirst().orElse(null),
                  in.u64(),
                  in.u32(),
                  addresses(in));
          case 1 -> new PolicyTerms.AllowedPrograms(addresses(in));
          default -> throw in.malformed("the kind of policy is unknown");
        };
    return new PolicyTerms(
        rule, in.list(in.u8(), () -> readSigner(in)), in.u16(), in.u32(), in.u32(), in.u32());
  }

  private static void write(ByteWriter out, List<SolanaAddress> addresses) {
    out.u8(addresses.size());
    addresses.forEach(address -> out.bytes(address.bytes()));
  }

  private static List<SolanaAddress> addresses(ByteReader in) {
    return in.list(in.u8(), () -> address(in));
  }

  private static SolanaAddress address(ByteReader in) {
    return new SolanaAddress(in.bytes32());
  }
}
