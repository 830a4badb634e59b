import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { csvLine } from "../dist/console/csv.js";

describe("CSV for a spreadsheet", () => {
  it("quotes every cell, and leaves an absent one empty", () => {
    assert.equal(csvLine(["a", undefined, 0n, "b-c=d"]), '"a","","0","b-c=d"\r\n');
  });

  it("keeps quotes, commas and line breaks inside their cell", () => {
    assert.equal(csvLine(['a","b', "c\r\nd\ne"]), '"a"",""b","c\r\nd\ne"\r\n');
  });

  for (const sign of ["=", "+", "-", "@", "\t", "\r", "＝"]) {
    it(`makes text of a cell that starts with ${JSON.stringify(sign)}, even after spaces`, () => {
      for (const text of [`${sign}SUM(A1)`, `   ${sign}SUM(A1)`]) {
        assert.equal(csvLine([text]), `"'${text}"\r\n`);
      }
    });
  }

  it("makes text of a formula that a reader of semicolons would put in a cell of its own", () => {
    assert.equal(csvLine(["a;=1+1", "b\n @c"]), `"a;'=1+1","b\n' @c"\r\n`);
  });

  it("makes text of digits that a spreadsheet would round or drop", () => {
    assert.equal(csvLine([2n ** 64n - 1n]), `"'18446744073709551615"\r\n`);
    assert.equal(csvLine([10n ** 15n, "007", "12e34"]), `"'1000000000000000","'007","'12e34"\r\n`);
    assert.equal(csvLine([10n ** 15n - 1n]), '"999999999999999"\r\n');
  });
});
