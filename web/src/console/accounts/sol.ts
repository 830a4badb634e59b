import { baseUnits, fromBaseUnits } from "../../sdk/index.js";

export const SOL_DECIMALS = 9;

export const toSol = (lamports: bigint) => fromBaseUnits(lamports, SOL_DECIMALS);

export const toLamports = (sol: string) => baseUnits(sol, SOL_DECIMALS);
