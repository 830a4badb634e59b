import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { QuorateError } from "../sdk/index.js";
import { Join, LogIn } from "./entrance.js";
import { Frame } from "./frame.js";
import { Failure } from "./parts.js";
import { people, type Visit } from "./visit.js";
import { REFUSED_AS_STRANGER } from "./work.js";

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

const start = await resume().then(
  (visit) => ({ visit }),
  (error: unknown) => ({ error }),
);
render(<Console {...start} />, document.querySelector("#console") ?? document.body);
