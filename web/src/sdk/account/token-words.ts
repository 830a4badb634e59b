// Both token programs, which give their common instructions the same tags.
import { type Call, pick, type Step, unknown, withLine } from "./call.js";
import { knownToken } from "./names.js";
import { TOKEN_2022_PROGRAM } from "./solana.js";
import { fromBaseUnits, inSol, listed, NOT_UNDERSTOOD } from "./words.js";

const CHECKED_WITH_FEE = 1;

/** What each type of authority is, by its number. SPL Token has the first four. */
const POWERS = [
  "the power to mint",
  "the power to freeze holders of",
  "the ownership, with all the tokens, of",
  "the power to close",
  "the power to set the transfer fee of",
  "the power to collect the transfer fees of",
  "the power to close the mint of",
  "the power to set the interest rate of",
  "the power to move or burn anyone's",
  "the power over confidential transfers of",
  "the power to set the transfer hook of",
  "the power over confidential transfer fees of",
  "the power to set the metadata address of",
  "the power to set the group address of",
  "the power to set the group member address of",
  "the power to scale the shown amounts of",
  "the power to pause",
  "the power to permit burning",
];

const POWERS_OVER_AN_ACCOUNT = [2, 3];

export function readToken(call: Call): Step {
  const { data, names } = call;
  const tag = data.u8();
  switch (tag) {
    case 0:
    case 20:
      return initializeMint(call);
    case 1:
      return initializeAccount(call, call.account(2));
    case 2:
      return initializeMultisig(call, call.accounts.slice(2));
    case 3:
      return transferOfNoStatedMint(call);
    case 4:
      return approve(call, readUnits(call), call.account(1));
    case 5:
      return call.says(`end any delegate's right to spend from ${withToken(call)}`);
    case 6:
      return setAuthority(call);
    case 7:
      return mint(call, names.units(data.u64(), call.account(0)));
    case 8:
      return burn(call, names.units(data.u64(), call.account(1)));
    case 9:
      return takeSol(call, `close ${withToken(call)}, and send all its SOL, wrapped or not,`);
    case 10:
      return call.warns(`freeze ${source(call)} for ${names.token(call.account(1))}`);
    case 11:
      return call.says(`thaw ${source(call)} for ${names.token(call.account(1))}`);
    case 12:
      return transferChecked(call, data.u64(), data.u8());
    case 13:
      return approve(call, readAmount(call, 1), call.account(2));
    case 14:
      return mint(call, readAmount(call, 0));
    case 15:
      return burn(call, readAmount(call, 1));
    case 16:
    case 18:
      return initializeAccount(call, call.readAddress());
    case 17:
      return call.says(`count the SOL in ${source(call)} as wrapped SOL`);
    case 19:
      return initializeMultisig(call, call.accounts.slice(1));
    case 21:
    case 23:
    case 24:
      data.rest();
      return call.says(
        `look up a size or an amount for ${names.token(call.account(0))}, which changes nothing`,
      );
    case 22:
      return call.says(`ask that the owner of ${withToken(call)} never change`);
    case 38:
      return takeSol(call, `send all the SOL above the rent of ${call.named(0)}`);
    case 45:
      return unwrap(call);
    default:
      return extension(call, tag);
  }
}

const isToken2022 = (call: Call) => call.instruction.program === TOKEN_2022_PROGRAM;

/** The others are known by name alone: see token-extensions.ts. */
function extension(call: Call, tag: number): Step {
  const { data, names } = call;
  if (isToken2022(call) && tag === 26 && data.u8() === CHECKED_WITH_FEE) {
    return transferChecked(call, data.u64(), data.u8(), data.u64());
  }
  if (isToken2022(call) && tag === 35) {
    return call.handsOver(
      `let ${call.party(call.readAddress())} move or burn anyone's ${names.token(call.account(0))}`,
    );
  }
  throw unknown();
}

function transferChecked(call: Call, amount: bigint, decimals: number, fee?: bigint): Step {
  const step = transfer(call, 2, { mint: call.account(1), amount, decimals, transfer_fee: fee });
  const more = call.accounts.slice(4);
  // SPL Token looks only for a multisig's signers there, and has no hooks.
  return isToken2022(call) && more.length > 0
    ? withLine(
        step,
        `${NOT_UNDERSTOOD}that transfer may call the token's own program, a transfer hook, with the accounts ${listed(more)}`,
      )
    : step;
}

/** The source's address shows its mint, if it is the vault's account for a built-in one. */
function transferOfNoStatedMint(call: Call): Step {
  const holding = sourceHolding(call);
  const token = holding && knownToken(holding.mint);
  return token
    ? transfer(call, 1, { mint: token.mint, amount: call.data.u64(), decimals: token.decimals })
    : call.warns(
        `pay ${readUnits(call)} from ${source(call)} to ${ofUnknownOwner(call, call.account(1))}`,
      );
}

interface Sum {
  readonly mint: string;
  readonly amount: bigint;
  readonly decimals: number;
  readonly transfer_fee?: bigint | undefined;
}

/** The authority follows the destination. */
function transfer(call: Call, destinationAt: number, sum: Sum): Step {
  const { names, tokenAccounts, instruction } = call;
  const destination = call.account(destinationAt);
  const authority = call.account(destinationAt + 1);
  const own = tokenAccounts.derive(instruction.program, authority, sum.mint) === call.account(0);
  let from = own ? "" : `, from token account ${call.account(0)}`;
  if (authority !== names.vault) {
    from += `${own ? ", from" : " on the authority of"} ${authority}`;
  }
  const wallet = tokenAccounts.ownerOf(instruction.program, destination, sum.mint);
  const to = wallet === undefined ? ofUnknownOwner(call, destination) : call.party(wallet);
  return call.pays(
    `pay ${names.amount(sum.amount, sum.decimals, sum.mint)} to ${to}${lessFee(sum)}${from}`,
    { wallet, destination, ...sum },
    authority,
    own,
  );
}

function lessFee({ amount, decimals, transfer_fee: fee = 0n }: Sum): string {
  if (fee > amount) {
    throw unknown();
  }
  return fee === 0n
    ? ""
    : `, less a transfer fee of ${fromBaseUnits(fee, decimals)} (${fromBaseUnits(amount - fee, decimals)} arrives)`;
}

const approve = (call: Call, amount: string, delegate: string) =>
  call.handsOver(
    `let ${call.party(delegate)} take up to ${amount} from ${source(call)}, at any time and with no further vote`,
  );

function setAuthority(call: Call): Step {
  const type = call.data.u8();
  const power = pick(type, isToken2022(call) ? POWERS : POWERS.slice(0, 4));
  const over = POWERS_OVER_AN_ACCOUNT.includes(type)
    ? withToken(call)
    : call.names.token(call.account(0));
  const holder = call.readOption(() => call.readAddress());
  return call.handsOver(
    holder ? `give ${power} ${over} to ${call.party(holder)}` : `give up ${power} ${over}`,
  );
}

function mint(call: Call, amount: string): Step {
  const destination = call.account(1);
  const wallet = call.tokenAccounts.ownerOf(call.instruction.program, destination, call.account(0));
  return call.handsOver(
    `mint ${amount} to ${wallet ? call.party(wallet) : ofUnknownOwner(call, destination)}`,
  );
}

const burn = (call: Call, amount: string) => call.warns(`destroy ${amount} in ${source(call)}`);

function unwrap(call: Call): Step {
  const sol = call.readOption(() => inSol(call.data.u64())) ?? "all the SOL";
  return takeSol(call, `unwrap ${sol} in ${source(call)}, and send it`);
}

const takeSol = (call: Call, how: string) =>
  call.handsOver(`${how} to ${call.party(call.account(1))}`);

function initializeMint(call: Call): Step {
  const party = () => call.party(call.readAddress());
  return call.handsOver(
    `create ${call.names.token(call.account(0))} with ${call.data.u8()} decimals, which ${party()} may mint and ${call.readOption(party) ?? "nobody"} may freeze`,
  );
}

const initializeAccount = (call: Call, owner: string) =>
  call.handsOver(
    `make ${call.named(0)} a token account for ${call.names.token(call.account(1))}, which ${call.party(owner)} owns with all its SOL`,
  );

const initializeMultisig = (call: Call, signers: readonly string[]) =>
  call.warns(
    `make ${call.named(0)} a token multisig, for which any ${call.data.u8()} of ${listed(signers.map((each) => call.party(each)))} can sign`,
  );

const readAmount = (call: Call, mintAt: number) =>
  call.names.amount(call.data.u64(), call.data.u8(), call.account(mintAt));

function readUnits(call: Call): string {
  const amount = call.data.u64();
  const holding = sourceHolding(call);
  return holding
    ? call.names.units(amount, holding.mint)
    : `${amount} base units of a token that these bytes do not name`;
}

const ofUnknownOwner = (call: Call, account: string) =>
  `token account ${call.party(account)}, whose owner these bytes do not show`;

const sourceHolding = (call: Call) =>
  call.tokenAccounts.holdingOf(call.instruction.program, call.account(0));

/** The first account, which is the one that most instructions act on. */
function source(call: Call): string {
  const holding = sourceHolding(call);
  const whose = holding && holding.wallet === call.names.vault ? "the vault's " : "";
  return `${whose}token account ${call.account(0)}`;
}

function withToken(call: Call): string {
  const holding = sourceHolding(call);
  return holding ? `${source(call)} for ${call.names.token(holding.mint)}` : source(call);
}
