// The names of Token-2022's further instructions. TokenExtensions.java must agree.
import { hex } from "@scure/base";
import { type Instruction, TOKEN_2022_PROGRAM } from "./solana.js";

/** How the data starts, in hex; its name; and then the instructions that its next byte numbers. */
const FAMILIES: readonly (readonly [string, string, ...string[]])[] = [
  ["19", "InitializeMintCloseAuthority"],
  [
    "1a",
    "TransferFee",
    "InitializeConfig",
    "TransferCheckedWithFee",
    "WithdrawFromMint",
    "WithdrawFromAccounts",
    "HarvestToMint",
    "SetTransferFee",
  ],
  [
    "1b",
    "ConfidentialTransfer",
    "InitializeMint",
    "UpdateMint",
    "ConfigureAccount",
    "ApproveAccount",
    "EmptyAccount",
    "Deposit",
    "Withdraw",
    "Transfer",
    "ApplyPendingBalance",
    "EnableConfidentialCredits",
    "DisableConfidentialCredits",
    "EnableNonConfidentialCredits",
    "DisableNonConfidentialCredits",
    "TransferWithFee",
    "ConfigureAccountWithRegistry",
  ],
  ["1c", "DefaultAccountState", "Initialize", "Update"],
  ["1d", "Reallocate"],
  ["1e", "MemoTransfer", "Enable", "Disable"],
  ["1f", "CreateNativeMint"],
  ["20", "InitializeNonTransferableMint"],
  ["21", "InterestBearingMint", "Initialize", "UpdateRate"],
  ["22", "CpiGuard", "Enable", "Disable"],
  ["24", "TransferHook", "Initialize", "Update"],
  [
    "25",
    "ConfidentialTransferFee",
    "InitializeConfig",
    "WithdrawFromMint",
    "WithdrawFromAccounts",
    "HarvestToMint",
    "EnableHarvestToMint",
    "DisableHarvestToMint",
  ],
  ["27", "MetadataPointer", "Initialize", "Update"],
  ["28", "GroupPointer", "Initialize", "Update"],
  ["29", "GroupMemberPointer", "Initialize", "Update"],
  [
    "2a",
    "ConfidentialMintBurn",
    "InitializeMint",
    "RotateSupplyElGamalPubkey",
    "UpdateDecryptableSupply",
    "Mint",
    "Burn",
    "ApplyPendingBurn",
  ],
  ["2b", "ScaledUiAmount", "Initialize", "UpdateMultiplier"],
  ["2c", "Pausable", "Initialize", "Pause", "Resume"],
  ["2e", "PermissionedBurn", "Initialize", "Burn", "BurnChecked", "ConfidentialBurn"],
  ["ff", "Batch"],
  ["d2e11ea258b84d8d", "TokenMetadata.Initialize"],
  ["dde9312db5cadcc8", "TokenMetadata.UpdateField"],
  ["ea122038598d25b5", "TokenMetadata.RemoveKey"],
  ["d7e4a6e45464567b", "TokenMetadata.UpdateAuthority"],
  ["faa6b4fa0d0cb846", "TokenMetadata.Emit"],
  ["79716c2736330004", "TokenGroup.Initialize"],
  ["6c25ab8ff81e126e", "TokenGroup.UpdateMaxSize"],
  ["a1695801edddd8cb", "TokenGroup.UpdateAuthority"],
  ["9820deb0dfed7486", "TokenGroup.InitializeMember"],
];

/** Such as "TransferHook.Update". */
export function extensionName({ program, data }: Instruction): string | undefined {
  const family = FAMILIES.find(
    ([start]) => hex.encode(data.subarray(0, start.length / 2)) === start,
  );
  if (program !== TOKEN_2022_PROGRAM || !family) {
    return undefined;
  }
  const [, name, ...members] = family;
  const member = members[data[1] ?? -1];
  return member ? `${name}.${member}` : name;
}
