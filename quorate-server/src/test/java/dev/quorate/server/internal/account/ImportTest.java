package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.Draft;
import dev.quorate.client.account.Preview;
import dev.quorate.client.account.internal.solana.DraftCheck;
import dev.quorate.client.account.internal.solana.DraftSpec;
import dev.quorate.client.account.internal.solana.VaultReader;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** With our own encoder. interop/test/imports.test.js has transactions that others built. */
class ImportTest extends ChainReadingTest {
  private static final SolanaAddress TABLE_PROGRAM =
      SolanaAddress.fromBase58("AddressLookupTab1e1111111111111111111111111");

  private final SolanaAddress table = newWallet();
  private final List<Instruction> one = List.of(Transfer.ofSol(vault, payee, U64.of(SOL)));

  @Test
  void readsEveryWayOfWritingATransactionWithNoNode() {
    SolanaTransaction unsigned = SolanaTransaction.compile(vault, one, Bytes32.ZERO);
    byte[] legacy = unsigned.message().toBytes();
    byte[] versioned = new ByteWriter().u8(0x80).bytes(legacy).u8(0).toBytes();
    VaultReader alone = new VaultReader(Optional.empty(), state, now);

    for (byte[] bytes :
        List.of(
            legacy, versioned, blankSigned(legacy), blankSigned(versioned), unsigned.toBytes())) {
      for (String text :
          List.of(
              base64(bytes),
              Base64.getMimeEncoder().encodeToString(bytes) + "\r\n",
              Base64Url.encode(bytes),
              "\ufeff \"" + Base58.encode(bytes).replaceAll(".{40}", "$0\n\t") + "\"\u00a0")) {
        assertThat(alone.draft(new DraftSpec(new DraftSpec.Import(text), 0, false)))
            .isEqualTo(new Draft(new Payload.Solana(one), List.of(), List.of()));
      }
    }
    assertThat(assertRefused(ErrorCode.INVALID_STATE, alone::balances))
        .hasMessageContaining("solana_rpc_url");
  }

  @Test
  void refusesWhatIsNoTransactionWithoutQuotingIt() {
    byte[] whole =
        blankSigned(SolanaTransaction.compile(vault, one, Bytes32.ZERO).message().toBytes());
    byte[] nextVersion = whole.clone();
    nextVersion[65] = (byte) 0x81;
    Map.of(
            "",
            "Base64 or Base58",
            "{\"solana\": []}",
            "Base64 or Base58",
            base64(Arrays.copyOf(whole, whole.length - 1)),
            "ends early",
            base64(Arrays.copyOf(whole, whole.length + 2)),
            "2 bytes are left over",
            base64(nextVersion),
            "version 1",
            Base58.encode(key.sign(new Payload.Statement(Blob.fromHex(""))).toBytes()),
            "read as Base58")
        .forEach(
            (text, cause) ->
                assertThat(refusalOf(new DraftSpec.Import(text)).getMessage())
                    .contains(cause)
                    .doesNotContainPattern("\\w{20}"));
  }

  @Test
  void replacesAFeePayerThatIsNothingElseAndRefusesAnyOtherSigner() {
    SolanaAddress other = newWallet();
    Draft draft = draft(imported(other, one, List.of()));
    assertThat(draft.payload()).isEqualTo(new Payload.Solana(one));
    assertThat(draft.notes())
        .singleElement()
        .asString()
        .contains("" + other, "vault pays it instead");

    List<Instruction> theirs = List.of(Transfer.ofSol(other, payee, U64.of(1)));
    for (SolanaAddress feePayer : List.of(vault, other)) {
      assertThat(refusalOf(imported(feePayer, theirs, List.of())))
          .hasMessageContaining("needs the signature of " + other + ",");
    }
  }

  @Test
  void warnsOfOneThatIsSignedAlreadyOrThatTheRulesRefuse() {
    SolanaTransaction unsigned = SolanaTransaction.compile(vault, one, Bytes32.ZERO);
    String signed = base64(unsigned.with(List.of(key.sign(unsigned))).toBytes());
    assertThat(draft(new DraftSpec.Import(signed)).notes())
        .singleElement()
        .asString()
        .matches("WARNING.*may have been paid.");

    List<Instruction> costly =
        List.of(
            new ComputeBudget(ComputeBudget.Setting.UNIT_LIMIT, U64.of(1_400_000)).toInstruction(),
            new ComputeBudget(ComputeBudget.Setting.UNIT_PRICE, U64.of(10 * SOL)).toInstruction());
    assertThat(draft(imported(vault, costly, List.of())).notes())
        .singleElement()
        .asString()
        .matches("WARNING.*14 SOL is above the account's cap.*");
  }

  @Test
  void dropsATableThatIsNotNeeded() {
    putTable(List.of(payee), U64.MAX);
    assertThat(draft(imported(vault, one, List.of(payee))).payload())
        .isEqualTo(new Payload.Solana(one));
  }

  @Test
  void keepsAsFewEntriesAsFitAndPrefersThoseThatAreOnlyRead() {
    fund();
    List<SolanaAddress> wallets = Stream.generate(ChainReadingTest::newWallet).limit(24).toList();
    List<Instruction> instructions = new ArrayList<>();
    wallets.forEach(each -> instructions.add(Transfer.ofSol(vault, each, U64.of(SOL / 100))));
    instructions.add(new NewTokenAccount(vault, payee, classicMint).toInstruction());
    List<SolanaAddress> entries =
        Stream.concat(wallets.stream(), Stream.of(payee, classicMint)).toList();
    putTable(entries, U64.MAX);

    Payload.SolanaWithTables payload =
        (Payload.SolanaWithTables) draft(imported(vault, instructions, entries)).payload();
    int bytes = 65 + payload.compile(vault, Bytes32.ZERO).message().length();
    assertThat(bytes).as("one more address would not fit").isGreaterThan(1232 - 31);
    assertThat(payload.tables().get(0).entries().values()).contains(payee, classicMint);
    assertThat(reader().preview(payload).changes()).hasSize(25);

    putTable(entries.stream().map(each -> each.equals(payee) ? table : each).toList(), U64.MAX);
    Preview swapped = reader().preview(payload);
    assertThat(swapped.error().orElseThrow()).contains("entry 24", "not " + payee);
    assertThat(swapped.notes()).singleElement().asString().startsWith("WARNING");

    putTable(entries, U64.of(5));
    Preview closing = reader().preview(payload);
    assertThat(closing.error().orElseThrow()).contains("deactivated");
    assertThat(closing.notes()).isEmpty();

    putTable(entries, U64.MAX);
    land(payload);
    assertThat(wallets).map(chain::balanceOf).containsOnly(SOL / 100);
  }

  @Test
  void refusesATableThatCannotBeUsed() {
    DraftSpec.Source source = imported(vault, one, List.of(payee));
    assertThat(refusalOf(source)).hasMessageContaining("no lookup table at " + table);
    putTable(List.of(), U64.MAX);
    assertThat(refusalOf(source)).hasMessageContaining("no entry 0");
    putTable(List.of(vault), U64.MAX);
    assertThat(refusalOf(source)).hasMessageContaining("vault from a lookup table");
    putTable(List.of(Transfer.SYSTEM_PROGRAM), U64.MAX);
    assertThat(refusalOf(source)).hasMessageContaining("listed twice");
    putTable(List.of(payee), U64.of(5));
    assertThat(refusalOf(source)).hasMessageContaining("deactivated");
    putTable(List.of(payee), U64.MAX);
    local.setAccount(table, Memo.PROGRAM, chain.dataAt(table));
    assertThat(refusalOf(source)).hasMessage(table + " is not a lookup table");
  }

  @Test
  void theClientRefusesOtherInstructionsThanItImported() {
    DraftSpec asked = new DraftSpec(imported(vault, one, List.of()), 0, false);
    for (List<Instruction> other :
        List.of(
            List.of(Transfer.ofSol(vault, newWallet(), U64.of(SOL))),
            List.of(Transfer.ofSol(vault, payee, U64.of(SOL + 1))),
            List.of(new Instruction(Memo.PROGRAM, one.get(0).accounts(), one.get(0).data())),
            List.of(one.get(0), one.get(0)))) {
      Draft forged = new Draft(new Payload.Solana(other), List.of(), List.of());
      assertRefused(ErrorCode.INVALID_STATE, () -> DraftCheck.requireAsAsked(forged, asked, state));
    }
  }

  private DraftSpec.Source imported(
      SolanaAddress feePayer, List<Instruction> instructions, List<SolanaAddress> lookedUp) {
    SortedMap<Integer, SolanaAddress> entries = new TreeMap<>();
    lookedUp.forEach(address -> entries.put(entries.size(), address));
    List<AddressTable> tables =
        entries.isEmpty() ? List.of() : List.of(new AddressTable(table, entries));
    return new DraftSpec.Import(
        base64(
            SolanaTransaction.compile(feePayer, instructions, tables, Bytes32.ZERO)
                .message()
                .toBytes()));
  }

  private void putTable(List<SolanaAddress> entries, U64 deactivationSlot) {
    ByteWriter data = new ByteWriter().u32(1).u64(deactivationSlot).bytes(new byte[44]);
    entries.forEach(entry -> data.bytes(entry.bytes()));
    local.setAccount(table, TABLE_PROGRAM, data.toBytes());
  }

  private static byte[] blankSigned(byte[] message) {
    return new ByteWriter().u8(1).bytes(new byte[64]).bytes(message).toBytes();
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
