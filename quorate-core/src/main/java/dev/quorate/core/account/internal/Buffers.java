package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.AccountRules.Buffered;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;

/** Payloads that arrive in chunks. The caller has checked who may touch each. */
record Buffers(AccountRules.Records records) {

  void create(Operation.Buffer named, int finalSize) {
    if (records.buffer(named.creator(), named.index()).isPresent()) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS, "that buffer index is in use; close it, or take another");
    }
    put(named, finalSize, new byte[0]);
  }

  void extend(Operation.Buffer named, Blob chunk) {
    Buffered held = find(named);
    Checks.inRange(
        "the chunk's size", chunk.length(), 1, held.finalSize() - held.content().length());
    put(named, held.finalSize(), new ByteWriter().bytes(held.content()).bytes(chunk).toBytes());
  }

  Payload payloadIn(Operation.Buffer named) {
    Buffered held = find(named);
    if (held.content().length() != held.finalSize()
        || !Bytes32.sha256(held.content().toBytes()).equals(held.finalHash())) {
      throw new Refusal(
          ErrorCode.INVALID_STATE, "the buffer does not have its final size and hash");
    }
    return Payload.fromBytes(held.content().toBytes());
  }

  void close(Operation.Buffer named) {
    find(named);
    records.putBuffer(named.creator(), named.index(), null);
  }

  private void put(Operation.Buffer named, int finalSize, byte[] content) {
    records.putBuffer(
        named.creator(),
        named.index(),
        new Buffered(named.finalHash(), finalSize, Blob.fromBytes(content)));
  }

  private Buffered find(Operation.Buffer named) {
    return records
        .buffer(named.creator(), named.index())
        .filter(held -> held.finalHash().equals(named.finalHash()))
        .orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "there is no such buffer"));
  }
}
