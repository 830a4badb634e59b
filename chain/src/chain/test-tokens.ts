// The mints that the chain starts with.
import type { Address } from "@solana/kit";
import { getMintEncoder, getTokenSize } from "@solana-program/token";
import { asBuffer } from "./bytes";
import { KIND, TOKEN_2022_PROGRAM, TOKEN_PROGRAM } from "./tokens";

interface TransferFee {
  readonly basisPoints: number;
  /** In base units. */
  readonly maximum: number;
}

interface TestToken {
  readonly mint: Address;
  readonly program: Address;
  readonly decimals: number;
  readonly transferFee?: TransferFee;
}

export const TEST_TOKENS: readonly TestToken[] = [
  { mint: "TestToken1111111111111111111111111111111111" as Address, program: TOKEN_PROGRAM },
  { mint: "TestToken2222222222222222222222222222222222" as Address, program: TOKEN_2022_PROGRAM },
  {
    mint: "TestTokenFee1111111111111111111111111111111" as Address,
    program: TOKEN_2022_PROGRAM,
    transferFee: { basisPoints: 100, maximum: 5_000_000 },
  },
].map((token) => ({ ...token, decimals: 6 }));

/** Two authorities and the withheld amount, then the older and the newer fee. */
const FEE_CONFIG = { type: 1, bytes: 108, feesAt: [72, 90] };

export function mintData({ decimals, transferFee }: TestToken, mintAuthority: Address): Buffer {
  const fields = { supply: 0, decimals, isInitialized: true, freezeAuthority: null, mintAuthority };
  const plain = asBuffer(getMintEncoder().encode(fields));
  if (!transferFee) return plain;
  const padding = Buffer.alloc(getTokenSize() - plain.length);
  return Buffer.concat([plain, padding, Buffer.of(KIND.mint), feeExtension(transferFee)]);
}

function feeExtension({ basisPoints, maximum }: TransferFee): Buffer {
  const header = Buffer.alloc(4);
  header.writeUInt16LE(FEE_CONFIG.type, 0);
  header.writeUInt16LE(FEE_CONFIG.bytes, 2);
  const config = Buffer.alloc(FEE_CONFIG.bytes);
  for (const epochAt of FEE_CONFIG.feesAt) {
    config.writeBigUInt64LE(BigInt(maximum), epochAt + 8);
    config.writeUInt16LE(basisPoints, epochAt + 16);
  }
  return Buffer.concat([header, config]);
}
