package dev.quorate.server.internal.account;

import static dev.quorate.server.internal.testing.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** A table that holds another address than the voters read would send the money there. */
class LookupTablesTest extends PaymentTest {
  private static final SolanaAddress TABLE = new SolanaAddress(hash("table"));
  private static final SolanaAddress THIEF = new SolanaAddress(hash("thief"));

  private Payload through(int index, SolanaAddress address) {
    List<Instruction> instructions = payment(SOL).instructions();
    return new Payload.SolanaWithTables(
        instructions, List.of(new AddressTable(TABLE, new TreeMap<>(Map.of(index, address)))));
  }

  @Test
  void theVaultSignsNothingUnlessTheTableHoldsWhatWasApproved() {
    Operation.Execute absent = approved(through(0, payee));
    assertThat(team.refuses(ErrorCode.INVALID_INPUT, signed(0, absent, 0)))
        .hasMessageContaining("does not hold");

    byte[] table =
        new ByteWriter().bytes(new byte[56]).bytes(THIEF.bytes()).bytes(payee.bytes()).toBytes();
    provider.on(
        "getAccountInfo",
        "{'result':{'context':{'slot':1},'value':{'data':['%s','base64']}}}"
            .formatted(Base64.getEncoder().encodeToString(table)));
    for (Operation.Execute wrong : List.of(absent, approved(through(2, payee)))) {
      assertThat(team.refuses(ErrorCode.INVALID_INPUT, signed(0, wrong, 0)))
          .hasMessageContaining("does not hold " + payee);
    }
    assertThat(provider.calls()).doesNotContain("simulateTransaction");
  }

  @Test
  void onlyAnUnsigningAccountOfTheInstructionsCanBeLookedUpAndNeverUnderAPolicy() {
    for (SolanaAddress address : List.of(vault, Transfer.SYSTEM_PROGRAM, THIEF)) {
      team.refuses(ErrorCode.INVALID_INPUT, signed(0, team.sync(through(0, address)), 0, 1));
    }
    PolicyTerms.Rule limit = new PolicyTerms.SpendingLimit(null, U64.of(SOL), 60, List.of(payee));
    team.send(
        team.change(
            new SettingsAction.CreatePolicy(
                new PolicyTerms(limit, Team.signers(team.people), 1, 0, 0, 0))),
        team.people);

    team.refuses(
        ErrorCode.POLICY_REFUSED, signed(1, new Operation.Sync(U64.of(1), through(0, payee)), 0));
  }
}
