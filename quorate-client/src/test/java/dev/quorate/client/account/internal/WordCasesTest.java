package dev.quorate.client.account.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.account.internal.Consequences;
import dev.quorate.core.account.internal.PayloadWords;
import dev.quorate.core.account.internal.Payment;
import dev.quorate.core.account.internal.Payments;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The cases that the Java and TypeScript wordings are both held to. See word-cases.js in web. */
class WordCasesTest {
  private static final Path FILE = Path.of("src/test/resources/word-cases.json");
  private static final Pattern PLACEHOLDER = Pattern.compile("([$#])([A-Z][A-Z0-9_]+)");
  private static final Pattern WORD = Pattern.compile("\\S+");

  @TestFactory
  Stream<DynamicTest> eachCaseReadsAsItDoesInTheBrowser() throws IOException {
    Value file = Value.parse(expand(Files.readString(FILE)).getBytes(UTF_8));
    AccountState state = stateOf(file.get("account"));
    return file
        .get("cases")
        .list(each -> dynamicTest(each.get("name").text(), () -> check(each, state)))
        .stream();
  }

  private static void check(Value each, AccountState state) {
    Value created = each.get("new_account");
    if (created.isPresent()) {
      assertThat(
              Consequences.ofNew(
                  AccountJson.readSigners(created.get("signers")),
                  created.get("threshold").integer(),
                  bookOf(created)))
          .isEqualTo(texts(each.get("voter")));
      return;
    }
    Payload payload = payloadOf(each, state.account().vaultAddress());
    assertThat(payload.inWordsFor(state)).isEqualTo(texts(each.get("voter")));
    assertThat(Payments.of(payload, state).stream().map(WordCasesTest::rowOf).toList())
        .isEqualTo(each.optional("payments", WordCasesTest::texts).orElse(List.of()));
    assertThat(Payments.onlyPays(payload, state))
        .isEqualTo(each.optional("only_pays", Value::bool).orElse(false));
    each.optional("history", WordCasesTest::texts)
        .ifPresent(lines -> assertThat(PayloadWords.of(payload, state)).isEqualTo(lines));
    each.optional("alone", WordCasesTest::texts)
        .ifPresent(lines -> assertThat(payload.inWords()).isEqualTo(lines));
  }

  private static String expand(String text) {
    Value addresses = Value.parse(text.getBytes(UTF_8)).get("addresses");
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            match -> {
              SolanaAddress address = AccountJson.address(addresses.get(match.group(2)));
              return match.group(1).equals("$") ? address.toString() : address.bytes().toHex();
            });
  }

  private static AccountState stateOf(Value json) {
    List<Account.Policy> policies = new ArrayList<>();
    for (PolicyTerms terms : json.get("policies").list(AccountJson::readTerms)) {
      Consensus seats = seats(terms.signers(), terms.threshold());
      policies.add(new Account.Policy(policies.size() + 1, terms, seats, U64.ZERO, 0));
    }
    Account account =
        new Account(
            "treasury",
            Ed25519PublicKey.fromBytes(AccountJson.address(json.get("vault")).bytes().toBytes()),
            2,
            seats(AccountJson.readSigners(json.get("signers")), json.get("threshold").integer()),
            policies,
            policies.size());
    return AccountState.of(account).withBook(bookOf(json));
  }

  private static Consensus seats(List<Signer> signers, int threshold) {
    return Accounts.newConsensus(Bytes32.ZERO, signers, threshold, 0);
  }

  private static AddressBook bookOf(Value json) {
    return AddressBook.of(json.get("book").list(BookJson::read));
  }

  private static Payload payloadOf(Value each, SolanaAddress vault) {
    if (each.get("file").isPresent()) {
      return PayloadFile.read(each.get("file"), vault);
    } else if (each.get("batch").isPresent()) {
      return new Payload.Batch(
          each.get("batch")
              .list(part -> new Payload.Solana(part.list(WordCasesTest::instruction))));
    }
    List<Instruction> instructions = each.get("solana").list(WordCasesTest::instruction);
    return each.get("tables").isPresent()
        ? new Payload.SolanaWithTables(instructions, each.get("tables").list(WordCasesTest::table))
        : new Payload.Solana(instructions);
  }

  private static Instruction instruction(Value line) {
    List<List<String>> parts =
        Stream.of(line.text().split("\\|", -1))
            .map(part -> WORD.matcher(part).results().map(MatchResult::group).toList())
            .toList();
    return new Instruction(
        SolanaAddress.fromBase58(parts.get(0).get(0)),
        parts.get(1).stream()
            .map(
                each ->
                    new Instruction.Account(
                        SolanaAddress.fromBase58(each.replaceFirst(":.*", "")),
                        each.matches(".*:sw?"),
                        each.matches(".*:s?w")))
            .toList(),
        Blob.fromHex(String.join("", parts.get(2))));
  }

  private static AddressTable table(Value json) {
    SortedMap<Integer, SolanaAddress> entries = new TreeMap<>();
    json.get("entries")
        .list(AccountJson::address)
        .forEach(each -> entries.put(entries.size(), each));
    return new AddressTable(AccountJson.address(json.get("address")), entries);
  }

  private static String rowOf(Payment payment) {
    return Stream.of(
            payment.part(),
            payment.wallet(),
            payment.destination(),
            payment.mint(),
            payment.amount(),
            payment.decimals(),
            payment.transferFee(),
            payment.memo())
        .map(field -> Objects.toString(field, "-"))
        .collect(joining(" "));
  }

  private static List<String> texts(Value json) {
    return json.list(Value::text);
  }
}
