package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.account.internal.MemoryAccount.MESSAGE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Transfer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Session keys, the time lock and buffers. */
class AccountRulesTest {
  private static final U64 FIRST = U64.of(1);

  private final List<Holder> holders = Holder.oneOfEachType();
  private final Holder wallet = holders.get(0);
  private final Holder parent = holders.get(1);
  private final Holder other = holders.get(2);
  private final Holder session = Holder.of(Signer.Type.NATIVE, 20);
  private final MemoryAccount account = new MemoryAccount(1, holders);

  @Test
  void aSessionKeyLastsFromASecondToNinetyDaysAndActsAsItsParent() {
    for (long seconds : List.of(-1L, 0L, 7_776_001L)) {
      assertRefused(ErrorCode.INVALID_INPUT, () -> delegate(parent, session, seconds));
    }
    delegate(parent, session, 7_776_000);

    account.now += 7_775_999;
    assertThat(use(session).approvals()).containsExactly(parent.key());
    assertThat(account.member(parent).nonce()).isEqualTo(U64.of(2));
    account.now++;
    assertRefused(ErrorCode.SESSION_KEY_EXPIRED, () -> use(session));
  }

  @Test
  void aSessionKeyIsNoOtherKeyOfTheAccountEvenOnceExpired() {
    delegate(parent, session, 1);
    account.now += 10;

    for (Holder taken : List.of(wallet, holders.get(3), session)) {
      assertRefused(ErrorCode.INVALID_QUORUM, () -> delegate(other, taken, 60));
    }
    assertRefused(ErrorCode.INVALID_QUORUM, () -> delegate(holders.get(3), holders.get(3), 60));
    assertRefused(
        ErrorCode.INVALID_QUORUM,
        () -> account.change(wallet, new SettingsAction.AddSigner(session.signer())));
  }

  @Test
  void theParentOrTheSessionKeyRevokesItAndNobodyElse() {
    Operation revoke = new Operation.RevokeSessionKey(parent.key());
    for (Holder revoker : List.of(parent, session)) {
      delegate(parent, session, 60);
      assertRefused(ErrorCode.MISSING_PERMISSION, () -> account.apply(revoke, other));

      account.apply(revoke, revoker);

      assertRefused(ErrorCode.UNKNOWN_SIGNER, () -> use(session));
      assertRefused(ErrorCode.NOT_FOUND, () -> account.apply(revoke, parent));
    }
  }

  @Test
  void onlyTheParentStartsASessionAndTheNewOneEndsTheOld() {
    Holder next = Holder.of(Signer.Type.NATIVE, 21);
    delegate(parent, session, 60);
    Operation create =
        new Operation.CreateSessionKey(parent.key(), next.asSession(account.now + 600));

    assertRefused(ErrorCode.MISSING_PERMISSION, () -> account.apply(create, session));
    assertRefused(ErrorCode.MISSING_PERMISSION, () -> account.apply(create, other));
    account.apply(create, parent);

    assertRefused(ErrorCode.UNKNOWN_SIGNER, () -> use(session));
    assertThat(use(next).status()).isEqualTo(Status.EXECUTED);
  }

  @Test
  void removalEndsTheSessionButNotTheNonceEvenIfTheParentReturnsAtOnce() {
    delegate(parent, session, 60);

    account.change(
        wallet,
        new SettingsAction.RemoveSigner(parent.key()),
        new SettingsAction.AddSigner(parent.signer()));

    assertRefused(ErrorCode.UNKNOWN_SIGNER, () -> use(session));
    assertThat(account.member(parent).nonce()).isEqualTo(FIRST);
  }

  @Test
  void theTimeLockRunsFromApprovalAndRulesOutSync() {
    assertRefused(ErrorCode.INVALID_INPUT, () -> new SettingsAction.SetTimeLock(7_776_001));
    account.change(wallet, new SettingsAction.SetTimeLock(100));
    assertRefused(ErrorCode.TIME_LOCKED, () -> use(wallet));
    U64 index = U64.of(2);
    account.apply(new Operation.CreateTransaction(index, MESSAGE), wallet);
    account.apply(new Operation.CreateProposal(index, false), wallet);
    account.now += 500;
    account.apply(new Operation.Vote(index, MESSAGE, Operation.Choice.APPROVE), wallet);
    Operation execute = new Operation.Execute(index, MESSAGE);

    account.now += 99;
    assertThat(assertRefused(ErrorCode.TIME_LOCKED, () -> account.apply(execute, wallet)).facts())
        .containsEntry(Refusal.RETRY_AFTER_MS, "1000");
    account.now++;
    assertThat(account.apply(execute, wallet).status()).isEqualTo(Status.EXECUTED);
  }

  @Test
  void aTransactionTakesTheNextIndexAndNoSignerButTheVault() {
    for (U64 index : List.of(U64.ZERO, U64.of(2))) {
      assertRefused(
          ErrorCode.INVALID_STATE, () -> account.apply(new Operation.Sync(index, MESSAGE), wallet));
    }
    Payload theirs =
        new Payload.Solana(
            List.of(Transfer.ofSol(MemoryAccount.PAYEE, MemoryAccount.VAULT, FIRST)));
    assertRefused(ErrorCode.INVALID_INPUT, () -> account.apply(account.sync(theirs), wallet));
  }

  @Test
  void aBufferOf4000BytesBecomesATransactionOnce() {
    Payload large = new Payload.Statement(Blob.fromBytes(new byte[3995]));
    byte[] bytes = large.toBytes();
    Operation.Buffer buffer = new Operation.Buffer(parent.key(), 255, large.hash());
    Operation finish = new Operation.CreateFromBuffer(buffer, FIRST);
    assertRefused(ErrorCode.INVALID_INPUT, () -> new Operation.CreateBuffer(buffer, 4001));
    account.apply(new Operation.CreateBuffer(buffer, 4000), parent);

    extend(buffer, Arrays.copyOf(bytes, 1000));
    assertRefused(ErrorCode.INVALID_STATE, () -> account.apply(finish, parent));
    assertRefused(ErrorCode.INVALID_INPUT, () -> extend(buffer, new byte[3001]));
    extend(buffer, Arrays.copyOfRange(bytes, 1000, 4000));

    assertThat(account.apply(finish, parent).payload()).isEqualTo(large);
    assertRefused(
        ErrorCode.NOT_FOUND,
        () -> account.apply(new Operation.CreateFromBuffer(buffer, U64.of(2)), parent));
  }

  @Test
  void aBufferIsItsCreatorsAloneAndMustMatchItsHash() {
    Operation.Buffer buffer = new Operation.Buffer(parent.key(), 0, MESSAGE.hash());
    Operation create = new Operation.CreateBuffer(buffer, MESSAGE.toBytes().length);
    Operation finish = new Operation.CreateFromBuffer(buffer, FIRST);
    Operation close = new Operation.CloseBuffer(buffer);
    account.apply(create, parent);

    for (Operation operation :
        List.of(create, new Operation.ExtendBuffer(buffer, Blob.fromHex("00")), finish, close)) {
      assertRefused(ErrorCode.MISSING_PERMISSION, () -> account.apply(operation, other));
    }
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> account.apply(create, parent));
    extend(buffer, new Payload.Statement(Blob.fromHex("02")).toBytes());
    assertRefused(ErrorCode.INVALID_STATE, () -> account.apply(finish, parent));
    account.apply(close, parent);
    account.apply(create, parent);
    extend(buffer, MESSAGE.toBytes());
    assertThat(account.apply(finish, parent).payload()).isEqualTo(MESSAGE);
  }

  private void extend(Operation.Buffer buffer, byte[] chunk) {
    account.apply(new Operation.ExtendBuffer(buffer, Blob.fromBytes(chunk)), parent);
  }

  private void delegate(Holder from, Holder to, long seconds) {
    account.apply(
        new Operation.CreateSessionKey(from.key(), to.asSession(account.now + seconds)), from);
  }

  private AccountTransaction use(Holder holder) {
    return account.apply(account.sync(MESSAGE), holder);
  }
}
