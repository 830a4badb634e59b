package dev.quorate.core.internal;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.FixedBytes;
import java.util.List;
import java.util.function.Function;

/** One proto3 message. Tags come out in ascending order; zeros and empty bytes are left out. */
public final class ProtoWriter {
  private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

  /** The message that wraps a key, a signature or a hint. */
  public static ProtoWriter wrapping(FixedBytes data) {
    return new ProtoWriter().bytes(1, data.toBytes());
  }

  public ProtoWriter u64(int tag, U64 value) {
    if (!value.equals(U64.ZERO)) {
      fields.mergeField(tag, UnknownFieldSet.Field.newBuilder().addVarint(value.bits()).build());
    }
    return this;
  }

  public ProtoWriter bytes(int tag, byte[] value) {
    return value.length == 0 ? this : delimited(tag, ByteString.copyFrom(value));
  }

  /** Written even when it is empty. */
  public ProtoWriter message(int tag, ProtoWriter message) {
    return delimited(tag, message.fields.build().toByteString());
  }

  public <T> ProtoWriter repeated(int tag, List<T> values, Function<T, ProtoWriter> writer) {
    values.forEach(value -> message(tag, writer.apply(value)));
    return this;
  }

  public byte[] toBytes() {
    return fields.build().toByteArray();
  }

  private ProtoWriter delimited(int tag, ByteString value) {
    fields.mergeField(tag, UnknownFieldSet.Field.newBuilder().addLengthDelimited(value).build());
    return this;
  }
}
