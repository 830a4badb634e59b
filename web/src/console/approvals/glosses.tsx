// What the server and its node can add to the words of a change. Each says where it is from.
import { canonicalKey, printedKey } from "../../sdk/index.js";
import { useBalances } from "../accounts/use-balances.js";
import { inUnits } from "./assets.js";
import { type AtAccount, membersOf } from "./desk.js";

type Props = AtAccount & { lines: readonly string[] };

const LIMIT = /spend up to (\d+) base units of [^,]*?token (\w{32,44})/g;

export function Glosses(props: Props) {
  const limits = props.lines.flatMap((line) => [...line.matchAll(LIMIT)]);
  return (
    <>
      <Holders {...props} />
      {limits.length > 0 && <WholeUnits {...props} limits={limits} />}
    </>
  );
}

/** A proposer chooses the name beside a new key, so voters also learn who registered that key. */
function Holders({ desk, account, lines }: Props) {
  const seated = membersOf(account).map(({ key }) => key);
  const seating = lines.filter((line) =>
    /^(Add the signer|Create a policy|Change policy)/.test(line),
  );
  return desk.people.flatMap(({ name, keys }) =>
    keys
      .filter(({ signer }) => !seated.includes(canonicalKey(signer)))
      .map(({ signer }) => printedKey(signer))
      .filter((printed) => seating.some((line) => line.includes(printed)))
      .map((printed) => {
        const hasSeat = keys.some(({ signer }) => seated.includes(canonicalKey(signer)));
        return (
          <p key={printed} class={hasSeat ? "notice waiting" : "quiet"}>
            From the server: <code>{printed}</code> belongs to {name}
            {hasSeat && ", who is a signer already with another key"}.
          </p>
        );
      }),
  );
}

/** A spending limit's bytes do not state its token's decimals. */
function WholeUnits({ desk, account, limits }: Props & { limits: readonly RegExpMatchArray[] }) {
  const balances = useBalances(desk.visit, account.name).value ?? [];
  return limits.map(([, units = "0", mint], at) => {
    const held = balances.find((each) => each.mint === mint);
    return (
      held && (
        <p key={at} class="quiet">
          From the node: {units} base units are{" "}
          {inUnits(account, { ...held, amount: BigInt(units) })}.
        </p>
      )
    );
  });
}
