import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { QuorateError } from "../sdk/index.js";
import { APPROVAL_PAGES } from "./approvals/pages.js";
import { Join, LogIn } from "./entrance.js";
import { OPERATION_PAGES } from "./operations/pages.js";
import { Empty, Failure, Page } from "./parts.js";
import { link, people, type Visit } from "./visit.js";
import { REFUSED_AS_STRANGER, useAction } from "./work.js";

// Kept for this tab alone. With no cookie, no other site can act in a person's name.
const TOKEN = "quorate-token";

function usePath(): string[] {
  const [fragment, setFragment] = useState(location.hash);
  useEffect(() => addEventListener("hashchange", () => setFragment(location.hash)), []);
  try {
    return fragment.split("/").slice(1).filter(Boolean).map(decodeURIComponent);
  } catch {
    return [fragment];
  }
}

async function resume(): Promise<Visit | undefined> {
  const token = sessionStorage.getItem(TOKEN);
  try {
    return token === null
      ? undefined
      : { serverUrl: location.origin, token, me: await people.identity(token) };
  } catch (error) {
    if (error instanceof QuorateError && error.code === "unauthorized") {
      sessionStorage.clear();
      return undefined;
    }
    throw error;
  }
}

function Console(start: { visit?: Visit | undefined; error?: unknown }) {
  const [visit, setVisit] = useState(start.visit);
  const [name, ...path] = usePath();
  useEffect(
    () =>
      addEventListener(REFUSED_AS_STRANGER, () =>
        resume().then(
          (still) => still ?? setVisit(undefined),
          () => {},
        ),
      ),
    [],
  );
  const enter = async (token: string) => {
    sessionStorage.clear();
    sessionStorage.setItem(TOKEN, token);
    setVisit(await resume());
    if (name === "join") {
      location.replace("#/");
    }
  };
  if (name === "join" || visit === undefined) {
    return (
      <main class="entrance">
        {name === "join" ? (
          <Join invitation={path.join()} onToken={enter} />
        ) : (
          <LogIn onToken={enter} />
        )}
        <Failure error={start.error} />
      </main>
    );
  }
  return <Frame visit={visit} name={name} path={path} onLeft={() => setVisit(undefined)} />;
}

function Frame({
  visit,
  name,
  path,
  onLeft,
}: {
  visit: Visit;
  name: string | undefined;
  path: string[];
  onLeft(): void;
}) {
  const leaving = useAction();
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
        <span class="brand">Quorate</span>
        <nav aria-label="Pages">
          {pages.map((page) => (
            <a
              key={page.name}
              href={link(page.name)}
              aria-current={page === current ? "page" : undefined}
            >
              {page.title}
            </a>
          ))}
        </nav>
        <div class="who">
          <span>{visit.me.name}</span>
          <button type="button" onClick={() => leaving.run(logOut)}>
            Log out
          </button>
        </div>
      </header>
      <main>
        <Failure error={leaving.error} />
        {current ? (
          <current.View key={[current.name, ...path].join("/")} visit={visit} path={path} />
        ) : (
          <Page title="Nothing here">
            <Empty>This server has no such page, or none for your roles.</Empty>
          </Page>
        )}
      </main>
    </div>
  );
}

const start = await resume().then(
  (visit) => ({ visit }),
  (error: unknown) => ({ error }),
);
render(<Console {...start} />, document.querySelector("#console") ?? document.body);
