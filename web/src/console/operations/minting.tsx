import type { MintBlock, OperatorClient } from "../../sdk/index.js";
import { Card, Empty, Key, Page, Show, Table } from "../parts.js";
import type { PageProps } from "../visit.js";
import { useLoad } from "../work.js";
import { operator } from "./access.js";
import { TokenCard } from "./token.js";
import { amount, Facts, Time } from "./values.js";

const RECENT = 10n;

async function loadTokens(client: OperatorClient) {
  return Promise.all((await client.mintTokenIds()).map((id) => client.mintToken(id)));
}

async function loadLedger(client: OperatorClient) {
  const status = await client.mintStatus();
  const blocks: MintBlock[] = [];
  let from = status.nextBlock > RECENT ? status.nextBlock - RECENT : 0n;
  while (from < status.nextBlock) {
    const page = await client.mintBlocks(from);
    blocks.push(...page);
    from = (page.at(-1)?.index ?? status.nextBlock) + 1n;
  }
  return { status, blocks: blocks.reverse() };
}

export function Minting({ visit }: PageProps) {
  const tokens = useLoad(() => loadTokens(operator(visit)));
  const ledger = useLoad(() => loadLedger(operator(visit)));
  return (
    <Page title="Minting" lead="Who may mint each token, and how much of each limit is used.">
      <Show of={tokens}>
        {(list) => {
          const mintable = list.filter((token) => token.governors ?? token.totals);
          return mintable.length === 0 ? (
            <Empty>
              No token has governors yet. The authority names them with{" "}
              <code>quorate tokens load</code>.
            </Empty>
          ) : (
            mintable.map((token) => <TokenCard key={String(token.id)} token={token} />)
          );
        }}
      </Show>
      <Card title="Recent blocks">
        <Show of={ledger}>
          {({ status, blocks }) => (
            <>
              <Blocks list={blocks} />
              <Facts
                of={{
                  Chain: status.chainId,
                  "Block version": status.blockVersion,
                  "Trust root": <Key value={status.trustRoot} />,
                }}
              />
            </>
          )}
        </Show>
      </Card>
    </Page>
  );
}

function Blocks({ list }: { list: readonly MintBlock[] }) {
  return list.length === 0 ? (
    <Empty>No recent blocks. Each mint and each change of configs makes one.</Empty>
  ) : (
    <Table
      columns={["Block", "Time", "Token", "What", "Hash"]}
      rows={list.map((block) => [
        String(block.index),
        <Time key="time" at={block.time} />,
        String(block.tokenId),
        `${block.kind === "MINT_TX" ? "Minted" : "New configs, up to"} ${amount(block.amount)}`,
        <Key key="hash" value={block.hash} />,
      ])}
    />
  );
}
