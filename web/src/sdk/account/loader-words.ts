// The upgradeable loader, which deploys programs and replaces their code.
import { sha256 } from "@noble/hashes/sha2.js";
import { hex } from "@scure/base";
import { type Call, type Step, unknown } from "./call.js";
import { RENT_PER_BYTE } from "./cost.js";
import { count, inSol } from "./words.js";

export const LOADER_PROGRAM = "BPFLoaderUpgradeab1e11111111111111111111111";

export function readLoader(call: Call): Step {
  switch (call.data.u32()) {
    case 0:
      return call.handsOver(
        `make ${call.named(0)} a buffer for program code, which ${call.party(call.account(1))} controls with all its SOL`,
      );
    case 1:
      return write(call, call.data.u32(), call.readSized());
    case 2:
      return call.warns(
        `deploy the code in buffer ${call.account(3)}, which these bytes do not show, as program ${call.account(2)}, which ${call.party(call.account(7))} may upgrade; ${call.named(0)} pays the rent for ${call.data.u64()} bytes`,
      );
    case 3:
      return call.warns(
        `replace the code of program ${call.account(1)} with the code in buffer ${call.account(2)}, which these bytes do not show, and send the spare SOL of both to ${call.party(call.account(3))}`,
      );
    case 4:
      return setAuthority(call, call.accounts[2]);
    case 5:
      return close(call);
    case 6:
      return extend(call, 3);
    case 7:
      return setAuthority(call, call.account(2));
    case 9:
      return extend(call, 4);
    default:
      throw unknown();
  }
}

const write = (call: Call, offset: number, code: Uint8Array) =>
  call.warns(
    `write ${count(code.length, "byte")} of program code, whose SHA-256 is ${hex.encode(sha256(code))}, at offset ${offset} of buffer ${call.account(0)}`,
  );

/** The instruction names a program's data account, and not the program. */
function setAuthority(call: Call, holder: string | undefined): Step {
  const power = `the power to replace the code in program data or buffer ${call.account(0)}`;
  return call.handsOver(
    holder ? `give ${power} to ${call.party(holder)}` : `give up for good ${power}`,
  );
}

function close(call: Call): Step {
  const sol = `, and send all its SOL to ${call.party(call.account(1))}`;
  const program = call.accounts[3];
  return program
    ? call.warns(`close program ${program} for good, with its code in ${call.account(0)}${sol}`)
    : call.handsOver(`close buffer ${call.account(0)}${sol}`);
}

/** The rent is no fee: the program's authority gets it by closing the program. */
function extend(call: Call, payerAt: number): Step {
  const bytes = call.data.u32();
  const room = `make room for ${count(bytes, "byte")} more in program ${call.account(1)}`;
  const rent = inSol(BigInt(bytes) * RENT_PER_BYTE);
  return payerAt < call.accounts.length
    ? call.warns(
        `${room}, for up to ${rent} in rent from ${call.named(payerAt)}, which whoever may upgrade that program can take`,
      )
    : call.says(room);
}
