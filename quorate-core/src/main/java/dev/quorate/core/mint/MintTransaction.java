package dev.quorate.core.mint;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.ProtoReader;
import dev.quorate.core.mint.internal.MintProto;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** A MintConfigTx or a MintTx, with the signatures gathered so far. They are not checked here. */
public record MintTransaction(TxPrefix prefix, List<Ed25519Signature> signatures) {
  public MintTransaction {
    signatures = List.copyOf(signatures);
  }

  public static MintTransaction unsigned(TxPrefix prefix) {
    return new MintTransaction(prefix, List.of());
  }

  public static MintTransaction fromProtobuf(TxPrefix.Kind kind, byte[] bytes) {
    return MintProto.readTransaction(kind, ProtoReader.of(bytes));
  }

  public byte[] toProtobuf() {
    return MintProto.write(this).toBytes();
  }

  /** With these signatures too, sorted and without repeats. */
  public MintTransaction with(Collection<Ed25519Signature> more) {
    return new MintTransaction(
        prefix, Stream.concat(signatures.stream(), more.stream()).distinct().sorted().toList());
  }

  public MintTransaction signedBy(Ed25519PrivateKey key) {
    return with(List.of(key.sign(prefix)));
  }

  /** Joins two copies of one transaction that were signed apart. */
  public MintTransaction merge(MintTransaction other) {
    if (!prefix.equals(other.prefix)) {
      throw Refusal.invalid(
          "these are different transactions, with hashes "
              + prefix.hash()
              + " and "
              + other.prefix.hash());
    }
    return with(other.signatures);
  }
}
