import type { PageEntry } from "../visit.js";

export const OPERATION_PAGES: readonly PageEntry[] = [];
