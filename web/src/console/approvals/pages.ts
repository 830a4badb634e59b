import type { PageEntry } from "../visit.js";

export const APPROVAL_PAGES: readonly PageEntry[] = [];
