import { OperatorClient } from "../../sdk/index.js";
import type { Visit } from "../visit.js";

export const operator = ({ serverUrl, token }: Visit) => new OperatorClient({ serverUrl, token });

export const holdsAll = ({ me }: Visit) => me.markets.includes("*");

export const holds = (visit: Visit, market: string) =>
  holdsAll(visit) || visit.me.markets.includes(market);
