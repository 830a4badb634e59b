package dev.quorate.client.solana.internal;

import dev.quorate.client.near.internal.ActionJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.io.internal.Value;

/**
 * An account on Solana, as a node reports it.
 *
 * @param owner the program that may change it
 * @param data at most its first {@link #MAX_DATA} bytes, unless it comes from a simulation
 */
public record ChainAccount(U64 lamports, SolanaAddress owner, boolean executable, Blob data) {
  /** Enough for a lookup table or a mint. A program can have 10 MiB. */
  public static final int MAX_DATA = 16_384;

  /** How the runtime sees an address that holds nothing. */
  static final ChainAccount ABSENT =
      new ChainAccount(U64.ZERO, Transfer.SYSTEM_PROGRAM, false, Blob.fromHex(""));

  static ChainAccount read(Value json) {
    // A simulation reports an account that it has closed as one with no lamports.
    if (!json.isPresent() || json.get("lamports").u64().equals(U64.ZERO)) {
      return ABSENT;
    }
    return new ChainAccount(
        json.get("lamports").u64(),
        json.get("owner").text(SolanaAddress::fromBase58),
        json.get("executable").bool(),
        Blob.fromBytes(ActionJson.base64(Value.of(json.get("data").json().path(0)))));
  }

  public boolean exists() {
    return !equals(ABSENT);
  }

  /** Whether it holds SOL and nothing else, as a wallet does. */
  public boolean isPlain() {
    return owner.equals(Transfer.SYSTEM_PROGRAM) && data.length() == 0;
  }

  public ByteReader reader() {
    return new ByteReader(data.toBytes(), ErrorCode.RPC_UNAVAILABLE);
  }
}
