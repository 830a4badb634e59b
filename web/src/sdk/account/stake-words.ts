// The Stake program. It takes an instruction with or without the sysvars that it once needed.
import { type Call, pick, type Step, unknown, withLine } from "./call.js";
import { and, instant, WARNING } from "./words.js";

export const STAKE_PROGRAM = "Stake11111111111111111111111111111111111111";

const CLOCK = "SysvarC1ock11111111111111111111111111111111";
const RENT = "SysvarRent111111111111111111111111111111111";
const POWERS = ["the power to delegate", "the power to withdraw all the SOL of"];
/** The last second of the year 9999. */
const MAX_DATE = 253_402_300_799n;

export function readStake(call: Call): Step {
  switch (call.data.u32()) {
    case 0:
      return withLockup(call, initialize(call, call.readAddress(), call.readAddress()));
    case 1:
      return authorize(call, call.readAddress());
    case 2:
      return call.says(`delegate ${stake(call)} to vote account ${call.account(1)}`);
    case 3:
      return call.says(`split ${call.readSol()} off ${stake(call)} into ${stake(call, 1)}`);
    case 4:
      return call.handsOver(
        `withdraw ${call.readSol()} from ${stake(call)} to ${call.party(call.account(1))}`,
      );
    case 5:
      return call.says(`deactivate ${stake(call)}`);
    case 6:
      return setLockup(
        call,
        readLockupEnds(call),
        call.readOption(() => call.readAddress()),
      );
    case 7:
      return call.says(`merge ${stake(call, 1)} into ${stake(call)}`);
    case 8:
      return beforeSeed(call, authorize(call, call.readAddress()));
    case 9:
      return initialize(call, accountAfter(call, RENT, 1, 0), accountAfter(call, RENT, 1, 1));
    case 10:
      return authorize(call, accountAfter(call, CLOCK, 1, 1));
    case 11:
      return beforeSeed(call, authorize(call, accountAfter(call, CLOCK, 2, 0)));
    case 12:
      return setLockup(call, readLockupEnds(call), call.accounts[2]);
    case 13:
      return call.says("look up the least stake that can be delegated, which changes nothing");
    case 14:
      return call.says(`deactivate ${stake(call)}, whose validator has stopped voting`);
    case 16:
      return move(call, "of active stake");
    case 17:
      return move(call, "that is not staked");
    default:
      throw unknown();
  }
}

const initialize = (call: Call, staker: string, withdrawer: string) =>
  call.handsOver(
    `set up ${stake(call)}, which ${call.party(staker)} may delegate and ${call.party(withdrawer)} may withdraw from`,
  );

function withLockup(call: Call, initialized: Step): Step {
  const [time, epoch, custodian] = [call.data.u64(), call.data.u64(), call.readAddress()];
  return time === 0n && epoch === 0n
    ? initialized
    : withLine(
        initialized,
        `${WARNING}lock ${stake(call)} until both ${date(time)} and epoch ${epoch}, unless ${call.party(custodian)} lifts the lock`,
      );
}

const authorize = (call: Call, holder: string) =>
  call.handsOver(`give ${pick(call.data.u32(), POWERS)} ${stake(call)} to ${call.party(holder)}`);

/** The seed and its owner only say how the present authority's address was made. */
function beforeSeed(call: Call, step: Step): Step {
  call.readSized();
  call.readAddress();
  return step;
}

/** The program moves stake only between accounts that have the same authorities. */
const move = (call: Call, which: string) =>
  call.says(`move ${call.readSol()} ${which} from ${stake(call)} to ${stake(call, 1)}`);

const readLockupEnds = (call: Call) =>
  [
    call.readOption(() => `its end date to ${date(call.data.u64())}`),
    call.readOption(() => `its end epoch to ${call.data.u64()}`),
  ].filter((end) => end !== undefined);

function setLockup(call: Call, ends: readonly string[], custodian: string | undefined): Step {
  const changes = custodian ? [...ends, `who may lift it to ${call.party(custodian)}`] : ends;
  return call.warns(
    `change the lock on withdrawals from ${stake(call)}, setting ${and(changes) || "nothing"}`,
  );
}

/** Counted from where the sysvar would be, and past it if it is there. */
const accountAfter = (call: Call, sysvar: string, at: number, offset: number) =>
  call.account(at + offset + (call.account(at) === sysvar ? 1 : 0));

const stake = (call: Call, index = 0) => `stake account ${call.named(index)}`;

function date(bits: bigint): string {
  const seconds = BigInt.asIntN(64, bits);
  return seconds < 0n || seconds > MAX_DATE ? `Unix time ${seconds}` : instant(Number(seconds));
}
