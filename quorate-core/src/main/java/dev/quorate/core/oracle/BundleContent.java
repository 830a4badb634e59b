package dev.quorate.core.oracle;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import java.util.Comparator;
import java.util.List;

/** What an update says: one or more items, all of one market and epoch, held in sorted order. */
public record BundleContent(Bytes32 bundleId, U64 producedAtMs, List<BundleItem> items) {
  public static final int SCHEMA_VERSION = 1;

  // Market and epoch come first in the format's order, but are the same throughout.
  private static final Comparator<BundleItem> ORDER =
      Comparator.comparing(BundleItem::outcomeId)
          .thenComparing(BundleItem::windowStartMs)
          .thenComparing(BundleItem::windowEndMs);

  public BundleContent {
    items = items.stream().sorted(ORDER).toList();
    if (items.isEmpty()) {
      throw new Refusal(ErrorCode.INVALID_BUNDLE, "a bundle needs at least one item");
    }
    for (int i = 1; i < items.size(); i++) {
      BundleItem previous = items.get(i - 1);
      BundleItem item = items.get(i);
      if (!item.market().equals(previous.market()) || !item.epoch().equals(previous.epoch())) {
        throw new Refusal(
            ErrorCode.INVALID_BUNDLE,
            "all items of a bundle share one market and epoch; publish the others separately");
      }
      if (ORDER.compare(previous, item) == 0) {
        throw new Refusal(
            ErrorCode.INVALID_BUNDLE,
            "outcome " + item.outcomeId() + " is given twice for the same window");
      }
    }
  }

  /** Content whose id is derived from the rest, so that the same input gives the same hash. */
  public static BundleContent of(U64 producedAtMs, List<BundleItem> items) {
    byte[] withoutId = new BundleContent(Bytes32.ZERO, producedAtMs, items).toBytes();
    Bytes32 id = new ByteWriter().text("QUORATE_BUNDLE_ID_V1").bytes(withoutId).sha256();
    return new BundleContent(id, producedAtMs, items);
  }

  /** The bundle hash of content that is already encoded. */
  static Bytes32 hashOf(byte[] encoded) {
    return new ByteWriter().text("M0_BUNDLE_CONTENT_V1").bytes(encoded).sha256();
  }

  /** Accepts only the one encoding that {@link #toBytes} gives. */
  public static BundleContent fromBytes(byte[] bytes) {
    ByteReader in = new ByteReader(bytes, ErrorCode.INVALID_BUNDLE);
    BundleContent content = BundleCodec.readContent(in);
    in.requireEnd();
    return content;
  }

  public byte[] toBytes() {
    return BundleCodec.write(this);
  }

  public Bytes32 hash() {
    return hashOf(toBytes());
  }

  public MarketId market() {
    return items.get(0).market();
  }

  public U64 epoch() {
    return items.get(0).epoch();
  }

  /** Refuses unless this content has the stated hash. */
  public void requireHash(Bytes32 stated) {
    Bytes32 actual = hash();
    if (!actual.equals(stated)) {
      throw new Refusal(
          ErrorCode.BUNDLE_HASH_MISMATCH,
          "the content hashes to " + actual + ", not to the stated " + stated);
    }
  }
}
