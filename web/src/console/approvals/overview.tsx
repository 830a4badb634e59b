import { AccountTiles } from "../accounts/accounts.js";
import { Empty, Page, Show } from "../parts.js";
import { useInbox } from "./inbox.js";
import { WaitingCards } from "./proposal.js";

export function Overview() {
  return (
    <Page title="Overview">
      <Show of={useInbox()}>
        {(inbox) =>
          inbox && (
            <>
              <AccountTiles inbox={inbox} />
              <h2 class="divider">Waiting for you</h2>
              <WaitingCards desk={inbox.desk} proposals={inbox.mine} />
              {inbox.mine.length === 0 && <Empty>Nothing waits for you.</Empty>}
              {inbox.others.length > 0 && (
                <h2 class="divider">Waiting for others, or for a time lock</h2>
              )}
              <WaitingCards desk={inbox.desk} proposals={inbox.others} />
            </>
          )
        }
      </Show>
    </Page>
  );
}
