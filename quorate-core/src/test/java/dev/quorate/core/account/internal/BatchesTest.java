package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.Transfer;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BatchesTest {
  private static final U64 FIRST = U64.of(1);

  private final Holder holder = Holder.of(Signer.Type.NATIVE, 1);
  private final MemoryAccount account = new MemoryAccount(1, List.of(holder));

  private static Payload.Batch batch(long... lamports) {
    return new Payload.Batch(
        LongStream.of(lamports)
            .mapToObj(each -> (Payload.Solana) MemoryAccount.payment(each))
            .toList());
  }

  private static String hex(Payload payload) {
    return Blob.fromBytes(payload.toBytes()).toHex();
  }

  @Test
  void itsBytesHoldItsPartsAndItsHashHoldsTheirHashesInOrder() {
    Payload.Batch batch = batch(1, 2);
    Payload one = batch.parts().get(0);
    Payload two = batch.parts().get(1);

    assertThat(hex(batch)).isEqualTo("0502" + hex(one) + hex(two));
    assertThat(Payload.fromBytes(batch.toBytes())).isEqualTo(batch);
    byte[] commitment = Blob.fromHex("ff02" + one.hash() + two.hash()).toBytes();
    assertThat(batch.hash()).isEqualTo(Bytes32.sha256(commitment)).isNotEqualTo(batch(2, 1).hash());
    assertRefused(ErrorCode.INVALID_INPUT, () -> Payload.fromBytes(commitment));
  }

  @Test
  void itHoldsOneToAHundredDifferentSolanaTransactions() {
    assertThat(batch(LongStream.rangeClosed(1, 100).toArray()).parts()).hasSize(100);
    assertRefused(ErrorCode.INVALID_INPUT, () -> batch(LongStream.rangeClosed(1, 101).toArray()));
    assertRefused(ErrorCode.INVALID_INPUT, () -> batch());
    assertRefused(ErrorCode.INVALID_INPUT, () -> batch(1, 2, 1));
    for (Payload inner : List.of(MemoryAccount.MESSAGE, batch(1))) {
      assertRefused(
          ErrorCode.INVALID_INPUT,
          () -> Payload.fromBytes(Blob.fromHex("0501" + hex(inner)).toBytes()));
    }
  }

  @Test
  void noPartCanBeProposedOrRunBeforeTheWhole() {
    Payload.Batch batch = batch(1, 2);
    account.approve(0, batch, holder);

    assertThat(account.state.settings().transactionIndex()).isEqualTo(U64.of(3));
    Payload part = batch.parts().get(0);
    assertRefused(
        ErrorCode.NOT_FOUND, () -> account.apply(new Operation.Execute(U64.of(2), part), holder));
    assertRefused(
        ErrorCode.INVALID_STATE, () -> account.apply(new Operation.Sync(U64.of(2), part), holder));
  }

  @Test
  void neitherItNorAPartRunsTwice() {
    Payload.Batch batch = batch(1, 2);
    account.run(0, batch, holder);

    for (Operation again :
        List.of(
            new Operation.Execute(FIRST, batch),
            new Operation.ApproveAndExecute(FIRST, batch),
            new Operation.Execute(U64.of(3), batch.parts().get(1)))) {
      assertRefused(ErrorCode.INVALID_STATE, () -> account.apply(again, holder));
    }
  }

  @Test
  void aPartThatNeedsAnotherSignerSpoilsTheWhole() {
    Payload.Solana foreign =
        new Payload.Solana(
            List.of(Transfer.ofSol(MemoryAccount.PAYEE, MemoryAccount.VAULT, FIRST)));
    Payload mixed = new Payload.Batch(List.of(batch(1).parts().get(0), foreign));

    assertRefused(ErrorCode.INVALID_INPUT, () -> account.run(0, mixed, holder));
  }

  @Test
  void aPolicyIsChargedForEveryPartOrForNone() {
    PolicyTerms.Rule limit = new PolicyTerms.SpendingLimit(null, U64.of(100), 3600, List.of());
    account.change(
        holder,
        new SettingsAction.CreatePolicy(
            new PolicyTerms(limit, List.of(holder.signer()), 1, 0, 0, 0)));

    assertRefused(ErrorCode.POLICY_REFUSED, () -> account.run(1, batch(60, 41), holder));
    account.run(1, batch(60, 40), holder);

    assertThat(account.state.policy(1).spent()).isEqualTo(U64.of(100));
    assertThat(account.whole().feeBudget(1).spent()).isEqualTo(U64.of(10_000));
  }
}
