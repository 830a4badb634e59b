// The System program. It checks an address against its base and seed, so neither is shown.
import { type Call, pick, type Step } from "./call.js";
import { inSol, SOL_DECIMALS } from "./words.js";

/** In the order of their tags. */
const INSTRUCTIONS: readonly ((call: Call) => Step)[] = [
  (call) => create(call, 1, 0),
  assign,
  transfer,
  (call) => create(afterSeed(call), 1, 0),
  (call) =>
    call.says(
      `advance the durable nonce in ${call.account(0)}; a transaction that begins so does not expire`,
    ),
  (call) =>
    call.handsOver(
      `withdraw ${call.readSol()} from nonce account ${call.account(0)} to ${call.party(call.account(1))}`,
    ),
  // Always a warning: the account could be the vault, which would then send SOL no more.
  (call) =>
    call.warns(
      `make ${call.named(0)} a nonce account, which ${call.party(call.readAddress())} controls with all its SOL`,
    ),
  (call) =>
    call.handsOver(
      `give control of nonce account ${call.account(0)}, with all its SOL, to ${call.party(call.readAddress())}`,
    ),
  (call) =>
    call.warns(
      `give ${call.named(0)} ${call.data.u64()} bytes of data, after which it can neither send SOL nor pay fees`,
    ),
  (call) => allocateAndAssign(afterSeed(call)),
  (call) => assign(afterSeed(call)),
  transferWithSeed,
  (call) => call.says(`upgrade nonce account ${call.account(0)} to the present format`),
  // CreateAccountAllowPrefund, whose payer is left out where there is nothing to pay.
  (call) => create(call, 0, call.accounts.length > 1 ? 1 : 0),
];

export const readSystem = (call: Call) => pick(call.data.u32(), INSTRUCTIONS)(call);

function afterSeed(call: Call): Call {
  call.readAddress();
  call.readSized();
  return call;
}

function transfer(call: Call): Step {
  const [from, to, amount] = [call.account(0), call.account(1), call.data.u64()];
  return call.pays(
    `pay ${inSol(amount)} to ${call.party(to)}${from === call.names.vault ? "" : `, from ${from}`}`,
    { wallet: to, destination: to, amount, decimals: SOL_DECIMALS },
    from,
    true,
  );
}

function transferWithSeed(call: Call): Step {
  const sol = call.readSol();
  call.readSized();
  call.readAddress();
  return call.handsOver(
    `move ${sol} from account ${call.account(0)} to ${call.party(call.account(2))}`,
  );
}

function create(call: Call, accountAt: number, payerAt: number): Step {
  return call.warns(
    `create account ${call.named(accountAt)} with ${call.readSol()} from ${call.named(payerAt)} and ${call.data.u64()} bytes, and give control of it to program ${call.readAddress()}`,
  );
}

function assign(call: Call): Step {
  return call.warns(
    `give control of ${call.named(0)}, with all its SOL, to program ${call.readAddress()}`,
  );
}

function allocateAndAssign(call: Call): Step {
  return call.warns(
    `give ${call.named(0)} ${call.data.u64()} bytes of data, and give control of it, with all its SOL, to program ${call.readAddress()}`,
  );
}
