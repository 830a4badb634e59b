package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Payload;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A batch keeps the indexes after its own for its parts. When it runs, each part becomes a
 * transaction at its index, and from then on runs once by the same rules as any other.
 */
public final class Batches {
  private Batches() {}

  /** A batch's parts, and any other payload by itself. */
  public static List<? extends Payload> partsOrWhole(Payload payload) {
    return payload instanceof Payload.Batch batch ? batch.parts() : List.of(payload);
  }

  /** In order. None for a payload that is no batch. */
  public static List<U64> partIndexes(U64 index, Payload payload) {
    int parts = payload instanceof Payload.Batch batch ? batch.parts().size() : 0;
    return IntStream.rangeClosed(1, parts)
        .mapToObj(
            part ->
                index
                    .plus(U64.of(part))
                    .orElseThrow(
                        () -> new Refusal(ErrorCode.INVALID_STATE, "too few indexes are left")))
        .toList();
  }

  /** The last index that a new transaction takes. */
  static U64 lastIndex(U64 index, Payload payload) {
    return partIndexes(index, payload).stream().reduce(index, U64::max);
  }

  /** Each with the status and the votes of the whole. None for a transaction that is no batch. */
  static List<AccountTransaction> partsOf(AccountTransaction whole) {
    List<U64> indexes = partIndexes(whole.index(), whole.payload());
    return IntStream.range(0, indexes.size())
        .mapToObj(
            part ->
                new AccountTransaction(
                    indexes.get(part),
                    partsOrWhole(whole.payload()).get(part),
                    whole.status(),
                    whole.approvals(),
                    whole.rejections(),
                    whole.cancellations(),
                    whole.approvedAt()))
        .toList();
  }
}
