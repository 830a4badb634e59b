import { useEffect, useRef } from "preact/hooks";
import { InboxContext, useFreshInbox } from "./approvals/inbox.js";
import { APPROVAL_PAGES } from "./approvals/pages.js";
import { SigningDialog } from "./approvals/signing.js";
import { Icon, iconNamed } from "./icons.js";
import { OPERATION_PAGES } from "./operations/pages.js";
import { Avatar, Empty, Failure, Page } from "./parts.js";
import { Toasts } from "./toast.js";
import { link, type PageEntry, people, type Visit } from "./visit.js";
import { useAction } from "./work.js";

interface Props {
  visit: Visit;
  /** The page's, or none for the first. */
  name: string | undefined;
  path: string[];
  onLeft(): void;
}

/** What is round every page: the navigation, and who is logged in. */
export function Frame({ visit, name, path, onLeft }: Props) {
  const leaving = useAction();
  const inbox = useFreshInbox(visit);
  const waiting = inbox.value?.mine.length ?? 0;
  const pages = [...APPROVAL_PAGES, ...OPERATION_PAGES].filter((page) => page.isFor(visit));
  const current = name === undefined ? pages[0] : pages.find((page) => page.name === name);
  const logOut = async () => {
    // First, so that a reload logs this tab out even if the server cannot be told.
    sessionStorage.clear();
    await people.logOut(visit.token);
    onLeft();
  };
  return (
    <div class="frame">
      <header class="side">
        <div>
          <span class="brand">
            <Icon name="brand" />
            Quorate
          </span>
          <Navigation pages={pages} current={current} waiting={waiting} />
          <div class="who">
            <Avatar name={visit.me.name} />
            <span class="name">{visit.me.name}</span>
            <button type="button" class="small" onClick={() => leaving.run(logOut)}>
              Log out
            </button>
          </div>
        </div>
      </header>
      <main>
        <Failure error={leaving.error} />
        <InboxContext.Provider value={inbox}>
          <SigningDialog>
            {current ? (
              <current.View key={[current.name, ...path].join("/")} visit={visit} path={path} />
            ) : (
              <Page title="Nothing here">
                <Empty>This server has no such page, or none for your roles.</Empty>
              </Page>
            )}
          </SigningDialog>
        </InboxContext.Provider>
        <Toasts />
        <p class="unseen" role="status">
          {waiting > 0 && `Waiting for you: ${waiting}`}
        </p>
      </main>
    </div>
  );
}

function Navigation(props: {
  pages: PageEntry[];
  current: PageEntry | undefined;
  waiting: number;
}) {
  const { pages, current, waiting } = props;
  const nav = useRef<HTMLElement>(null);
  // On a phone it is one row, which scrolls sideways to the current page.
  useEffect(() => {
    const row = nav.current as HTMLElement;
    const observer = new ResizeObserver(() => {
      const entry = row.querySelector<HTMLElement>("[aria-current]");
      row.scrollLeft = entry ? entry.offsetLeft - (row.clientWidth - entry.offsetWidth) / 2 : 0;
    });
    observer.observe(row);
    return () => observer.disconnect();
  }, [current]);
  return (
    <nav ref={nav} aria-label="Pages">
      {pages.map((page) => (
        <a
          key={page.name}
          href={link(page.name)}
          aria-current={page === current ? "page" : undefined}
        >
          <Icon name={iconNamed(page.name)} />
          {page.title}
          {page.name === "approvals" && waiting > 0 && (
            <span class="count">
              {waiting}
              <span class="unseen"> waiting for you</span>
            </span>
          )}
        </a>
      ))}
    </nav>
  );
}
