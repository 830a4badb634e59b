package dev.quorate.core.oracle;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.quorum.Approval;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The binary form of bundles (docs/reference/formats.md). Each content has exactly one encoding.
 */
final class BundleCodec {
  private static final int NUMERIC_EPOCH = 0;
  private static final int ED25519 = 0;
  private static final int MAX_TEXT = 0xFFFF;
  private static final List<Explanation.Kind> KINDS =
      List.of(Explanation.Kind.URL, Explanation.Kind.DOC, Explanation.Kind.NOTE);

  private BundleCodec() {}

  static void requireEncodable(String field, String text) {
    if (text.length() > MAX_TEXT || !text.chars().allMatch(c -> c < 0x80)) {
      throw Refusal.invalid(field + " must be ASCII text of at most " + MAX_TEXT + " characters");
    }
  }

  static byte[] write(Bundle bundle) {
    byte[] content = write(bundle.content());
    ByteWriter out = new ByteWriter().bytes(content).bytes(BundleContent.hashOf(content));
    out.u32(bundle.signerSet().value()).u64(bundle.sequence()).u16(bundle.approvals().size());
    for (Approval approval : bundle.approvals()) {
      out.bytes(approval.key()).bytes(approval.signature()).u8(ED25519).u16(0);
    }
    return out.toBytes();
  }

  static byte[] write(BundleContent content) {
    ByteWriter out = new ByteWriter().u16(BundleContent.SCHEMA_VERSION).bytes(content.bundleId());
    out.u64(content.producedAtMs()).u32(content.items().size());
    content.items().forEach(item -> writeItem(out, item));
    return out.toBytes();
  }

  private static void writeItem(ByteWriter out, BundleItem item) {
    writeText(out, item.market().value());
    out.u8(NUMERIC_EPOCH).u64(item.epoch());
    writeText(out, "");
    out.u64(item.windowStartMs()).u64(item.windowEndMs());
    writeText(out, item.outcomeId());
    out.u32(item.p().billionths()).u32(item.ciLow().billionths()).u32(item.ciHigh().billionths());
    out.u16(item.riskScore()).u32(item.qualityFlags());
    writeText(out, item.modelId());
    writeText(out, item.modelVersion());
    out.u16(item.explanations().size());
    for (Explanation explanation : item.explanations()) {
      writeText(out.u8(KINDS.indexOf(explanation.kind())), explanation.text());
    }
    Bytes32 features = item.featuresHash();
    out.u8(features == null ? 0 : 1).bytes(features == null ? Bytes32.ZERO : features);
  }

  private static void writeText(ByteWriter out, String ascii) {
    out.u16(ascii.length()).text(ascii);
  }

  static Bundle readBundle(byte[] bytes) {
    ByteReader in = new ByteReader(bytes, ErrorCode.INVALID_BUNDLE);
    BundleContent content = readContent(in);
    content.requireHash(in.bytes32());
    SignerSetId signerSet = new SignerSetId(in.u32());
    U64 sequence = in.u64();
    List<Approval> approvals = new ArrayList<>();
    for (int left = in.u16(); left > 0; left--) {
      approvals.add(
          new Approval(
              Ed25519PublicKey.fromBytes(in.bytes(Ed25519PublicKey.LENGTH)),
              Ed25519Signature.fromBytes(in.bytes(Ed25519Signature.LENGTH))));
      if (in.u8() != ED25519 || in.u16() != 0) {
        throw in.malformed("a signature's scheme and flags must be 0");
      }
    }
    in.requireEnd();
    return new Bundle(content, signerSet, sequence, approvals);
  }

  static BundleContent readContent(ByteReader in) {
    int version = in.u16();
    if (version != BundleContent.SCHEMA_VERSION) {
      throw in.malformed("schema_version " + version + " is not supported; only 1 is");
    }
    Bytes32 id = in.bytes32();
    U64 producedAtMs = in.u64();
    List<BundleItem> items = new ArrayList<>();
    for (long left = in.u32(); left > 0; left--) {
      items.add(readItem(in));
    }
    BundleContent content = new BundleContent(id, producedAtMs, items);
    if (!content.items().equals(items)) {
      throw in.malformed("the items are not in sorted order");
    }
    return content;
  }

  private static BundleItem readItem(ByteReader in) {
    return new BundleItem(
        new MarketId(readText(in)),
        readEpoch(in),
        /* windowStartMs= */ in.u64(),
        /* windowEndMs= */ in.u64(),
        /* outcomeId= */ readText(in),
        /* p= */ new Probability(in.u32()),
        /* ciLow= */ new Probability(in.u32()),
        /* ciHigh= */ new Probability(in.u32()),
        /* riskScore= */ in.u16(),
        /* qualityFlags= */ in.u32(),
        /* modelId= */ readText(in),
        /* modelVersion= */ readText(in),
        readExplanations(in),
        readFeaturesHash(in));
  }

  private static U64 readEpoch(ByteReader in) {
    int kind = in.u8();
    U64 epoch = in.u64();
    if (kind != NUMERIC_EPOCH || !readText(in).isEmpty()) {
      throw in.malformed("text epochs are refused, because they make the signed bytes ambiguous");
    }
    return epoch;
  }

  private static List<Explanation> readExplanations(ByteReader in) {
    List<Explanation> explanations = new ArrayList<>();
    for (int left = in.u16(); left > 0; left--) {
      int kind = in.u8();
      if (kind >= KINDS.size()) {
        throw in.malformed("explanation kind " + kind + " is unknown");
      }
      explanations.add(new Explanation(KINDS.get(kind), readText(in)));
    }
    return explanations;
  }

  private static @Nullable Bytes32 readFeaturesHash(ByteReader in) {
    int present = in.u8();
    Bytes32 hash = in.bytes32();
    if (present == 1) {
      return hash;
    }
    if (present != 0 || !hash.equals(Bytes32.ZERO)) {
      throw in.malformed("an absent features_hash must be all zeros");
    }
    return null;
  }

  // A byte above 127 decodes to U+FFFD, which every field's own check refuses.
  private static String readText(ByteReader in) {
    return new String(in.bytes(in.u16()), US_ASCII);
  }
}
