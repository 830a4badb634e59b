package dev.quorate.core.mint;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.internal.ProtoReader;
import dev.quorate.core.mint.internal.MintProto;
import java.util.List;

/**
 * A token's latest MintConfigTx, and what has been minted under it.
 *
 * @param totals by position, because two configs can be identical
 */
public record ActiveMintConfigs(MintTransaction configTx, List<U64> totals) {
  public ActiveMintConfigs {
    totals = List.copyOf(totals);
    if (!(configTx.prefix() instanceof MintConfigTxPrefix prefix)
        || prefix.configs().size() != totals.size()) {
      throw Refusal.invalid(
          "active configs need a MintConfigTx and one total for each of its configs");
    }
  }

  public static ActiveMintConfigs fromProtobuf(byte[] bytes) {
    return MintProto.readActiveConfigs(ProtoReader.of(bytes));
  }

  public byte[] toProtobuf() {
    return MintProto.write(this).toBytes();
  }

  public MintConfigTxPrefix prefix() {
    return (MintConfigTxPrefix) configTx.prefix();
  }

  /** Over all configs. It stays within the total limit, and so within a u64. */
  public U64 totalMinted() {
    return totals.stream().reduce(U64.ZERO, (sum, each) -> sum.plus(each).orElse(U64.MAX));
  }
}
