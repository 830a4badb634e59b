import { useEffect, useState } from "preact/hooks";
import { QuorateError } from "../sdk/index.js";

export interface Loaded<T> {
  readonly value: T | undefined;
  readonly error: unknown;
  reload(): void;
}

export interface Action {
  readonly busy: boolean;
  readonly error: unknown;
  run(work: () => Promise<unknown>): void;
}

/** The shell listens for this, and asks the server whether the log-in has ended. */
export const REFUSED_AS_STRANGER = "quorate-unauthorized";

const REFRESH_MS = 5000;
const CHANGED = "quorate-changed";

/** Has everything that refreshes itself do so now. */
export const announceChange = () => dispatchEvent(new Event(CHANGED));

/**
 * Loads now, when `keys` change, and every few seconds while the page is in view, or with
 * `whileHidden` also when it is not.
 */
export function useLoad<T>(
  load: () => Promise<T>,
  keys: readonly unknown[] = [],
  { refresh = true, everyMs = REFRESH_MS, whileHidden = false } = {},
): Loaded<T> {
  const subject = JSON.stringify(keys.map(String));
  const [state, setState] = useState<{ subject: string; value?: T | undefined; error?: unknown }>();
  const [round, setRound] = useState(0);
  const reload = () => setRound((count) => count + 1);
  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    const again = () => {
      if (wanted && refresh) {
        timer = setTimeout(() => (document.hidden && !whileHidden ? again() : reload()), everyMs);
      }
    };
    if (refresh) {
      addEventListener(CHANGED, reload);
    }
    load()
      .then(
        (value) => wanted && setState({ subject, value }),
        (error) =>
          wanted &&
          setState((old) => ({
            ...(old?.subject === subject && old),
            subject,
            error: noted(error),
          })),
      )
      .finally(again);
    return () => {
      wanted = false;
      clearTimeout(timer);
      removeEventListener(CHANGED, reload);
    };
  }, [subject, round]);
  // What was loaded for other keys must never be shown under these.
  const current = state?.subject === subject ? state : undefined;
  return { value: current?.value, error: current?.error, reload };
}

/** Runs one piece of work at a time, and keeps its failure to show. */
export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: unknown }>({ busy: false });
  const run = (work: () => Promise<unknown>) => {
    if (!state.busy) {
      setState({ busy: true });
      Promise.resolve()
        .then(work)
        .then(
          () => setState({ busy: false }),
          (error) => setState({ busy: false, error: noted(error) }),
        );
    }
  };
  return { busy: state.busy, error: state.error, run };
}

function noted(error: unknown): unknown {
  if (error instanceof QuorateError && error.code === "unauthorized") {
    dispatchEvent(new Event(REFUSED_AS_STRANGER));
  }
  return error;
}
