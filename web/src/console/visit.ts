import type { FunctionComponent } from "preact";
import { type Identity, PeopleClient } from "../sdk/index.js";

/** A logged-in person, as every page gets it. */
export interface Visit {
  readonly serverUrl: string;
  readonly token: string;
  readonly me: Identity;
}

/** `path` is what follows the page's name in the URL's fragment, split at slashes. */
export interface PageProps {
  readonly visit: Visit;
  readonly path: readonly string[];
}

export const people = new PeopleClient({ serverUrl: location.origin });

/** For hiding what would be refused. The server decides. */
export const has = ({ me }: Visit, role: string) => me.roles.includes(role);

export const offers = ({ me }: Visit, service: string) => me.services.includes(service);

export const link = (...path: string[]) => `#/${path.map(encodeURIComponent).join("/")}`;

/** An entry of the navigation, at `#/NAME`. */
export interface PageEntry {
  readonly name: string;
  readonly title: string;
  readonly View: FunctionComponent<PageProps>;
  isFor(visit: Visit): boolean;
}
