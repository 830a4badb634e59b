// Instructions as Solana's own JavaScript clients build them, each with what a voter must read.
import { base58 } from "@scure/base";
import { createNoopSigner } from "@solana/kit";
import * as loader from "@solana-program/loader-v3";
import * as stake from "@solana-program/stake";
import * as system from "@solana-program/system";
import * as token from "@solana-program/token";
import * as token2022 from "@solana-program/token-2022";
import { sha256 } from "./bytes.js";

export const [A, B, C, D, MINT, TAKER] = ["a", "b", "c", "d", "mint", "taker"].map((label) =>
  base58.encode(sha256(label)),
);

const SOL = 1_500_000_000n;
const amount = 12_500_000n;
const decimals = 6;
const unproved = (account) => `token account ${account}, whose owner these bytes do not show`;

/** For each client: a row for each builder, of its name, its input and the lines to be read. */
export function instructionsOf(vault) {
  const who = { vault, V: `the vault (${vault})`, signer: createNoopSigner(vault) };
  return [
    { name: "System", client: system, rows: systemRows(who) },
    { name: "SPL Token", client: token, rows: tokenRows(who) },
    { name: "Token-2022", client: token2022, rows: [...tokenRows(who), ...extensionRows(who)] },
    { name: "Stake", client: stake, rows: stakeRows(who) },
    { name: "the upgradeable loader", client: loader, rows: loaderRows(who) },
  ];
}

function systemRows({ vault, V, signer }) {
  const seeded = { base: vault, baseAccount: signer, seed: "é1", programAddress: B, space: 200 };
  const fresh = {
    payer: signer,
    newAccount: createNoopSigner(A),
    lamports: SOL,
    space: 200,
    programAddress: B,
  };
  const nonce = { nonceAccount: A, nonceAuthority: signer };
  const created = `WARNING: create account ${A} with 1.5 SOL from ${V} and 200 bytes, and give control of it to program ${B}`;
  return [
    ["CreateAccount", fresh, created],
    ["CreateAccountAllowPrefund", fresh, created],
    ["CreateAccountWithSeed", { ...seeded, payer: signer, newAccount: A, amount: SOL }, created],
    [
      "Assign",
      { account: signer, programAddress: B },
      `WARNING: give control of ${V}, with all its SOL, to program ${B}`,
    ],
    [
      "AssignWithSeed",
      { ...seeded, account: A },
      `WARNING: give control of ${A}, with all its SOL, to program ${B}`,
    ],
    [
      "Allocate",
      { newAccount: signer, space: 80 },
      `WARNING: give ${V} 80 bytes of data, after which it can neither send SOL nor pay fees`,
    ],
    [
      "AllocateWithSeed",
      { ...seeded, newAccount: A },
      `WARNING: give ${A} 200 bytes of data, and give control of it, with all its SOL, to program ${B}`,
    ],
    ["TransferSol", { source: signer, destination: TAKER, amount: SOL }, `Pay 1.5 SOL to ${TAKER}`],
    [
      "TransferSolWithSeed",
      {
        source: A,
        baseAccount: signer,
        destination: TAKER,
        amount: SOL,
        fromSeed: "x",
        fromOwner: B,
      },
      `WARNING: move 1.5 SOL from account ${A} to ${TAKER}`,
    ],
    [
      "AdvanceNonceAccount",
      nonce,
      `Advance the durable nonce in ${A}; a transaction that begins so does not expire`,
    ],
    [
      "WithdrawNonceAccount",
      { ...nonce, recipientAccount: TAKER, withdrawAmount: SOL },
      `WARNING: withdraw 1.5 SOL from nonce account ${A} to ${TAKER}`,
    ],
    [
      "InitializeNonceAccount",
      { nonceAccount: A, nonceAuthority: TAKER },
      `WARNING: make ${A} a nonce account, which ${TAKER} controls with all its SOL`,
    ],
    [
      "AuthorizeNonceAccount",
      { ...nonce, newNonceAuthority: TAKER },
      `WARNING: give control of nonce account ${A}, with all its SOL, to ${TAKER}`,
    ],
    ["UpgradeNonceAccount", nonce, `Upgrade nonce account ${A} to the present format`],
  ];
}

function tokenRows({ V, vault, signer }) {
  const checked = { mint: MINT, amount, decimals };
  const owned = { account: A, source: A, mint: MINT, owner: signer, authority: signer };
  const minting = { ...checked, token: B, mintAuthority: signer };
  const [units, tokens] = [`12500000 base units of token ${MINT}`, `12.5 of token ${MINT}`];
  const unnamed = "12500000 base units of a token that these bytes do not name";
  const allowed = (what) =>
    `WARNING: let ${TAKER} take up to ${what} from token account ${A}, at any time and with no further vote`;
  const question = `Look up a size or an amount for token ${MINT}, which changes nothing`;
  return [
    ...["", "2"].flatMap((version) => [
      [
        `InitializeMint${version}`,
        { ...checked, mintAuthority: vault, freezeAuthority: TAKER },
        `WARNING: create token ${MINT} with 6 decimals, which ${V} may mint and ${TAKER} may freeze`,
      ],
      [
        `InitializeMultisig${version}`,
        { multisig: A, m: 1, signers: [vault, TAKER] },
        `WARNING: make ${A} a token multisig, for which any 1 of [${V}, ${TAKER}] can sign`,
      ],
    ]),
    ...["", "2", "3"].map((version) => [
      `InitializeAccount${version}`,
      { ...owned, owner: TAKER },
      `WARNING: make ${A} a token account for token ${MINT}, which ${TAKER} owns with all its SOL`,
    ]),
    [
      "Transfer",
      { ...owned, destination: B, amount },
      `WARNING: pay ${unnamed} from token account ${A} to ${unproved(B)}`,
    ],
    [
      "TransferChecked",
      { ...owned, ...checked, destination: B },
      `Pay ${tokens} to ${unproved(B)}, from token account ${A}`,
    ],
    ["Approve", { ...owned, delegate: TAKER, amount }, allowed(unnamed)],
    ["ApproveChecked", { ...owned, ...checked, delegate: TAKER }, allowed(tokens)],
    ["Revoke", owned, `End any delegate's right to spend from token account ${A}`],
    [
      "SetAuthority",
      {
        owned: A,
        owner: signer,
        authorityType: token.AuthorityType.AccountOwner,
        newAuthority: TAKER,
      },
      `WARNING: give the ownership, with all the tokens, of token account ${A} to ${TAKER}`,
    ],
    [
      "SetAuthority",
      {
        owned: A,
        owner: signer,
        authorityType: token.AuthorityType.CloseAccount,
        newAuthority: TAKER,
      },
      `WARNING: give the power to close token account ${A} to ${TAKER}`,
    ],
    [
      "SetAuthority",
      {
        owned: MINT,
        owner: signer,
        authorityType: token.AuthorityType.MintTokens,
        newAuthority: null,
      },
      `WARNING: give up the power to mint token ${MINT}`,
    ],
    ["MintTo", minting, `WARNING: mint ${units} to ${unproved(B)}`],
    ["MintToChecked", minting, `WARNING: mint ${tokens} to ${unproved(B)}`],
    ["Burn", { ...owned, amount }, `WARNING: destroy ${units} in token account ${A}`],
    ["BurnChecked", { ...owned, ...checked }, `WARNING: destroy ${tokens} in token account ${A}`],
    [
      "CloseAccount",
      { ...owned, destination: TAKER },
      `WARNING: close token account ${A}, and send all its SOL, wrapped or not, to ${TAKER}`,
    ],
    ["FreezeAccount", owned, `WARNING: freeze token account ${A} for token ${MINT}`],
    ["ThawAccount", owned, `Thaw token account ${A} for token ${MINT}`],
    ["SyncNative", owned, `Count the SOL in token account ${A} as wrapped SOL`],
    ["InitializeImmutableOwner", owned, `Ask that the owner of token account ${A} never change`],
    ["GetAccountDataSize", checked, question],
    ["AmountToUiAmount", checked, question],
    ["UiAmountToAmount", { mint: MINT, uiAmount: "1.5" }, question],
    [
      "WithdrawExcessLamports",
      { ...owned, destination: TAKER },
      `WARNING: send all the SOL above the rent of ${A} to ${TAKER}`,
    ],
    [
      "UnwrapLamports",
      { ...owned, destination: TAKER, amount: SOL },
      `WARNING: unwrap 1.5 SOL in token account ${A}, and send it to ${TAKER}`,
    ],
    [
      "RecoverNestedAssociatedToken",
      {
        nestedAssociatedAccountAddress: A,
        nestedTokenMintAddress: MINT,
        destinationAssociatedAccountAddress: B,
        ownerAssociatedAccountAddress: C,
        ownerTokenMintAddress: D,
        walletAddress: signer,
      },
      `Close the nested token account ${A}, and send all its token ${MINT} and SOL to ${V}`,
    ],
  ];
}

function extensionRows({ signer }) {
  const { PermanentDelegate, TransferHookProgramId, PermissionedBurn } = token2022.AuthorityType;
  return [
    [
      "TransferCheckedWithFee",
      { source: A, mint: MINT, destination: B, authority: signer, amount, decimals, fee: 125_000 },
      `Pay 12.5 of token ${MINT} to ${unproved(B)}, less a transfer fee of 0.125 (12.375 arrives), from token account ${A}`,
    ],
    [
      "InitializePermanentDelegate",
      { mint: MINT, delegate: TAKER },
      `WARNING: let ${TAKER} move or burn anyone's token ${MINT}`,
    ],
    ...[
      [PermanentDelegate, "move or burn anyone's"],
      [TransferHookProgramId, "set the transfer hook of"],
      [PermissionedBurn, "permit burning"],
    ].map(([authorityType, power]) => [
      "SetAuthority",
      { owned: MINT, owner: signer, authorityType, newAuthority: TAKER },
      `WARNING: give the power to ${power} token ${MINT} to ${TAKER}`,
    ]),
  ];
}

function stakeRows({ V, vault, signer }) {
  const [S, T] = [A, B].map((each) => `stake account ${each}`);
  const { Staker, Withdrawer } = stake.StakeAuthorize;
  const own = { stake: A, authority: signer, stakeAuthority: signer, withdrawAuthority: signer };
  const pair = { sourceStake: A, destinationStake: B, stakeAuthority: signer, args: SOL };
  const seeded = {
    stake: A,
    base: signer,
    authoritySeed: "x",
    authorityOwner: C,
    stakeAuthorize: Staker,
  };
  const newAuthority = createNoopSigner(TAKER);
  const setUp = `WARNING: set up ${S}, which ${TAKER} may delegate and ${V} may withdraw from`;
  const withdrawer = `WARNING: give the power to withdraw all the SOL of ${S} to ${TAKER}`;
  const staker = `WARNING: give the power to delegate ${S} to ${TAKER}`;
  const lock = { unixTimestamp: 4_102_444_800, epoch: 900, custodian: TAKER };
  const relocked = `WARNING: change the lock on withdrawals from ${S}, setting its end date to 2100-01-01T00:00:00Z, its end epoch to 900 and who may lift it to ${TAKER}`;
  return [
    [
      "Initialize",
      { stake: A, arg0: { staker: TAKER, withdrawer: vault }, arg1: { ...lock, custodian: C } },
      setUp,
      `WARNING: lock ${S} until both 2100-01-01T00:00:00Z and epoch 900, unless ${C} lifts the lock`,
    ],
    ["InitializeChecked", { ...own, stakeAuthority: TAKER }, setUp],
    ["Authorize", { ...own, arg0: TAKER, arg1: Withdrawer }, withdrawer],
    ["AuthorizeChecked", { ...own, newAuthority, stakeAuthorize: Withdrawer }, withdrawer],
    ["AuthorizeWithSeed", { ...seeded, newAuthorizedPubkey: TAKER }, staker],
    ["AuthorizeCheckedWithSeed", { ...seeded, newAuthority }, staker],
    ["DelegateStake", { ...own, vote: C }, `Delegate ${S} to vote account ${C}`],
    ["Split", { ...own, splitStake: B, args: SOL }, `Split 1.5 SOL off ${S} into ${T}`],
    ["Merge", pair, `Merge ${S} into ${T}`],
    ["MoveStake", pair, `Move 1.5 SOL of active stake from ${S} to ${T}`],
    ["MoveLamports", pair, `Move 1.5 SOL that is not staked from ${S} to ${T}`],
    [
      "Withdraw",
      { ...own, recipient: TAKER, args: SOL },
      `WARNING: withdraw 1.5 SOL from ${S} to ${TAKER}`,
    ],
    ["Deactivate", own, `Deactivate ${S}`],
    [
      "DeactivateDelinquent",
      { stake: A, delinquentVote: B, referenceVote: C },
      `Deactivate ${S}, whose validator has stopped voting`,
    ],
    ["SetLockup", { ...own, ...lock }, relocked],
    ["SetLockupChecked", { ...own, ...lock, newAuthority }, relocked],
    [
      "GetMinimumDelegation",
      undefined,
      "Look up the least stake that can be delegated, which changes nothing",
    ],
  ];
}

function loaderRows({ V, signer }) {
  const program = { programDataAccount: A, programAccount: B, bufferAccount: C, authority: signer };
  const held = { bufferOrProgramDataAccount: A, currentAuthority: signer, authority: signer };
  const handed = `WARNING: give the power to replace the code in program data or buffer ${A} to ${TAKER}`;
  return [
    [
      "InitializeBuffer",
      { sourceAccount: C, bufferAuthority: TAKER },
      `WARNING: make ${C} a buffer for program code, which ${TAKER} controls with all its SOL`,
    ],
    [
      "Write",
      { bufferAccount: C, bufferAuthority: signer, offset: 16, bytes: Buffer.from("abc") },
      `WARNING: write 3 bytes of program code, whose SHA-256 is ${Buffer.from(sha256("abc")).toString("hex")}, at offset 16 of buffer ${C}`,
    ],
    [
      "DeployWithMaxDataLen",
      { ...program, payerAccount: signer, authority: createNoopSigner(TAKER), maxDataLen: 1000 },
      `WARNING: deploy the code in buffer ${C}, which these bytes do not show, as program ${B}, which ${TAKER} may upgrade; ${V} pays the rent for 1000 bytes`,
    ],
    [
      "Upgrade",
      { ...program, spillAccount: TAKER },
      `WARNING: replace the code of program ${B} with the code in buffer ${C}, which these bytes do not show, and send the spare SOL of both to ${TAKER}`,
    ],
    ["SetAuthority", { ...held, newAuthority: TAKER }, handed],
    ["SetAuthorityChecked", { ...held, newAuthority: createNoopSigner(TAKER) }, handed],
    [
      "Close",
      { ...held, destinationAccount: TAKER, programAccount: B },
      `WARNING: close program ${B} for good, with its code in ${A}, and send all its SOL to ${TAKER}`,
    ],
    [
      "ExtendProgram",
      {
        ...program,
        systemProgram: system.SYSTEM_PROGRAM_ADDRESS,
        payer: signer,
        additionalBytes: 10_240,
      },
      `WARNING: make room for 10240 bytes more in program ${B}, for up to 0.0712704 SOL in rent from ${V}, which whoever may upgrade that program can take`,
    ],
  ];
}
