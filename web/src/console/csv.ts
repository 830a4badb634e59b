// CSV (RFC 4180) that a spreadsheet opens as data. An apostrophe in front makes a cell text.

export type Cell = string | bigint | undefined;

/** Without it, Excel does not take the file for UTF-8. */
export const BYTE_ORDER_MARK = "\uFEFF";

// Some spreadsheets trim a cell first, and some take the full-width signs too.
const FORMULA = /^(?=[\t\r]|\s*[=+\-@＝＋－＠]| +[\t\r])/;

// Where the list separator is a semicolon, the quotes do not hold and these begin a cell too.
const INNER_FORMULA = /(?<=[;\r\n])(?=[ \t"]*[=+\-@＝＋－＠])/g;

// A spreadsheet keeps 15 digits, drops leading zeros, and reads hex such as 12e34 as a power.
const ALTERED_AS_NUMBER = /^(\d{16,}|0\d+|\d+e\d+)$/i;

function cell(value: Cell): string {
  const text = String(value ?? "");
  const mark = FORMULA.test(text) || ALTERED_AS_NUMBER.test(text) ? "'" : "";
  return `"${mark}${text.replace(INNER_FORMULA, "'").replaceAll('"', '""')}"`;
}

export const csvLine = (cells: readonly Cell[]) => `${cells.map(cell).join(",")}\r\n`;
