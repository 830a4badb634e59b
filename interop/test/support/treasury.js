// What people do on an account's pages, for the visitors of support/console.js.
import { readFile } from "node:fs/promises";

/** A waiting card, or an entry of the history, such as "treasury #3". */
export const item = (person, number) =>
  person.page.getByRole("article", { name: number, exact: true });

export const sees = (within, text) => within.getByText(text).first().waitFor();

/** Waits for a transaction's badge. */
export const stands = (person, number, label) =>
  item(person, number).locator(".heading").getByText(label, { exact: true }).waitFor();

export async function openAccount(person, name, tab) {
  await person.open("Accounts");
  await person.page.getByRole("link", { name, exact: true }).click();
  await person.loaded(name);
  if (tab) {
    await openTab(person, tab);
  }
}

export async function openTab(person, name) {
  const tab = person.page.getByRole("link", { name, exact: true });
  await tab.click();
  await tab.and(person.page.locator("[aria-current]")).waitFor();
}

/** Opens an entry of the history, and returns it. */
export async function unfold(person, number) {
  await item(person, number).locator("summary .heading").click();
  return item(person, number);
}

export const choose = (person, label, option) =>
  person.dialog.getByRole("combobox", { name: label }).selectOption(option);

export const pick = (person, name) =>
  person.dialog
    .getByLabel(new RegExp(`^${name} `))
    .first()
    .check();

export async function createAccount(person, name, { signers = [], approvals, timeLock } = {}) {
  await person.open("Accounts");
  await person.press("New account");
  await person.fill({ Name: name });
  for (const signer of signers) {
    await pick(person, signer);
  }
  if (approvals) {
    await choose(person, "Approvals needed", String(approvals));
  }
  if (timeLock) {
    await choose(person, "Time lock", timeLock);
  }
  await person.press("Create the account");
  await person.loaded(name);
}

/** Fills in the open form, and waits for the words to sign. */
export async function review(person, fields = {}) {
  await person.fill(fields, person.dialog);
  await person.press("Review", person.dialog);
  await person.button("Sign", person.dialog).waitFor();
}

export async function sign(person) {
  await person.press("Sign", person.dialog);
  await person.page.locator("dialog").waitFor({ state: "detached" });
}

/** Opens a form by its button, fills it in, and signs. */
export async function propose(person, button, fields) {
  await person.press(button);
  await review(person, fields);
  await sign(person);
}

export async function act(person, number, button) {
  await person.press(button, item(person, number));
  await sign(person);
}

export const attach = (person, text) =>
  person.dialog
    .getByLabel("CSV file")
    .setInputFiles({ name: "payout.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

/** Each row of the file that a button saves, as an object. Every cell of an export is quoted. */
export async function exported(person, button) {
  const [download] = await Promise.all([
    person.page.waitForEvent("download"),
    person.press(button),
  ]);
  const text = await readFile(await download.path(), "utf8");
  const lines = [[]];
  for (const [, cell, end] of text.slice(1).matchAll(/"((?:[^"]|"")*)"(,|\r\n)/gy)) {
    lines.at(-1).push(cell.replaceAll('""', '"'));
    if (end !== ",") {
      lines.push([]);
    }
  }
  const [names, ...rows] = lines.slice(0, -1);
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
}
