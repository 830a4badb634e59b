package dev.quorate.core.internal;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.WireFormat;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One proto3 message, read by tag. Order does not matter, and unknown tags are skipped. */
public final class ProtoReader {
  private static final int MAX_BYTES = 2 << 20;

  // No message here has a higher tag. Others are skipped, because keeping them would cost memory.
  private static final int HIGHEST_TAG = 7;

  private final UnknownFieldSet fields;

  private ProtoReader(ByteString bytes) {
    CodedInputStream in = bytes.newCodedInput();
    // Nested messages share their parent's bytes, so depth costs no memory.
    in.enableAliasing(true);
    try {
      UnknownFieldSet.Builder known = UnknownFieldSet.newBuilder();
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        boolean wanted = WireFormat.getTagFieldNumber(tag) <= HIGHEST_TAG;
        if (!(wanted ? known.mergeFieldFrom(tag, in) : in.skipField(tag))) {
          throw new IOException("a group ends that never began");
        }
      }
      fields = known.build();
    } catch (IOException e) {
      throw new Refusal(ErrorCode.INVALID_INPUT, "not a well-formed protobuf message", e);
    }
  }

  public static ProtoReader of(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new Refusal(ErrorCode.TOO_LARGE, "a protobuf message is limited to 2 MiB");
    }
    return new ProtoReader(ByteString.copyFrom(bytes));
  }

  public boolean has(int tag) {
    return fields.hasField(tag);
  }

  public U64 u64(int tag) {
    List<Long> values = ofOneType(tag, fields.getField(tag).getVarintList());
    return values.isEmpty() ? U64.ZERO : U64.fromBits(values.get(values.size() - 1));
  }

  public byte[] bytes(int tag) {
    List<ByteString> values = delimited(tag);
    return values.isEmpty() ? new byte[0] : values.get(values.size() - 1).toByteArray();
  }

  /** Several occurrences merge, and an absent message is an empty one. */
  public ProtoReader message(int tag) {
    return new ProtoReader(ByteString.copyFrom(delimited(tag)));
  }

  public <T> List<T> repeated(int tag, Function<ProtoReader, T> reader) {
    List<T> values = new ArrayList<>();
    for (ByteString each : delimited(tag)) {
      values.add(reader.apply(new ProtoReader(each)));
    }
    return values;
  }

  private List<ByteString> delimited(int tag) {
    return ofOneType(tag, fields.getField(tag).getLengthDelimitedList());
  }

  private <T> List<T> ofOneType(int tag, List<T> values) {
    UnknownFieldSet.Field field = fields.getField(tag);
    int all =
        field.getVarintList().size()
            + field.getLengthDelimitedList().size()
            + field.getFixed32List().size()
            + field.getFixed64List().size()
            + field.getGroupList().size();
    if (all != values.size()) {
      throw Refusal.invalid("protobuf field " + tag + " has the wrong wire type");
    }
    return values;
  }
}
