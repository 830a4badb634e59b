package dev.quorate.core.solana.internal;

import dev.quorate.core.solana.Instruction;
import java.util.List;
import java.util.Optional;

/** The names of Token-2022's further instructions. The SDK's token-extensions.ts must agree. */
public final class TokenExtensions {
  /**
   * Instructions whose data starts alike.
   *
   * @param start in hex
   * @param members as the byte after the start numbers them
   */
  private record Family(String start, String name, List<String> members) {
    String nameOf(byte[] data) {
      int member = data.length > 1 ? Byte.toUnsignedInt(data[1]) : members.size();
      return member < members.size() ? name + "." + members.get(member) : name;
    }
  }

  private static final List<Family> FAMILIES =
      List.of(
          family("19", "InitializeMintCloseAuthority"),
          family(
              "1a",
              "TransferFee",
              "InitializeConfig",
              "TransferCheckedWithFee",
              "WithdrawFromMint",
              "WithdrawFromAccounts",
              "HarvestToMint",
              "SetTransferFee"),
          family(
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
              "ConfigureAccountWithRegistry"),
          family("1c", "DefaultAccountState", "Initialize", "Update"),
          family("1d", "Reallocate"),
          family("1e", "MemoTransfer", "Enable", "Disable"),
          family("1f", "CreateNativeMint"),
          family("20", "InitializeNonTransferableMint"),
          family("21", "InterestBearingMint", "Initialize", "UpdateRate"),
          family("22", "CpiGuard", "Enable", "Disable"),
          family("24", "TransferHook", "Initialize", "Update"),
          family(
              "25",
              "ConfidentialTransferFee",
              "InitializeConfig",
              "WithdrawFromMint",
              "WithdrawFromAccounts",
              "HarvestToMint",
              "EnableHarvestToMint",
              "DisableHarvestToMint"),
          family("27", "MetadataPointer", "Initialize", "Update"),
          family("28", "GroupPointer", "Initialize", "Update"),
          family("29", "GroupMemberPointer", "Initialize", "Update"),
          family(
              "2a",
              "ConfidentialMintBurn",
              "InitializeMint",
              "RotateSupplyElGamalPubkey",
              "UpdateDecryptableSupply",
              "Mint",
              "Burn",
              "ApplyPendingBurn"),
          family("2b", "ScaledUiAmount", "Initialize", "UpdateMultiplier"),
          family("2c", "Pausable", "Initialize", "Pause", "Resume"),
          family("2e", "PermissionedBurn", "Initialize", "Burn", "BurnChecked", "ConfidentialBurn"),
          family("ff", "Batch"),
          family("d2e11ea258b84d8d", "TokenMetadata.Initialize"),
          family("dde9312db5cadcc8", "TokenMetadata.UpdateField"),
          family("ea122038598d25b5", "TokenMetadata.RemoveKey"),
          family("d7e4a6e45464567b", "TokenMetadata.UpdateAuthority"),
          family("faa6b4fa0d0cb846", "TokenMetadata.Emit"),
          family("79716c2736330004", "TokenGroup.Initialize"),
          family("6c25ab8ff81e126e", "TokenGroup.UpdateMaxSize"),
          family("a1695801edddd8cb", "TokenGroup.UpdateAuthority"),
          family("9820deb0dfed7486", "TokenGroup.InitializeMember"));

  private TokenExtensions() {}

  /** Such as "TransferHook.Update". */
  public static Optional<String> nameOf(Instruction instruction) {
    String data = instruction.data().toHex();
    return FAMILIES.stream()
        .filter(family -> instruction.program().equals(TokenProgram.TOKEN_2022.address()))
        .filter(family -> data.startsWith(family.start()))
        .findFirst()
        .map(family -> family.nameOf(instruction.data().toBytes()));
  }

  private static Family family(String start, String name, String... members) {
    return new Family(start, name, List.of(members));
  }
}
