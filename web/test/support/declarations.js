// Reads the declaration files that tsc writes. Their layout is regular, so brackets are enough.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

const HEAD =
  /^(?:export )?(?:declare )?(?:abstract )?(class|interface|type|function|const) (\w+)(.*)$/;
const LINK = /^(?:import|export) (?:type )?(?:\{(.*)\}|\*) from "(\..*)\.js"$/;

/** Splits at a character that is outside all brackets and strings. */
export function split(text, separator) {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|=>|./g)) {
    depth += Number("({[<".includes(token)) - Number(")}]>".includes(token));
    if (depth === 0 && token === separator) {
      parts.push("");
    } else {
      parts[parts.length - 1] += token;
    }
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

function statements(file) {
  return readFileSync(file, "utf8")
    .replace(/\/\*\*.*?\*\//gs, "")
    .split(/\n(?=[a-z])/)
    .map((each) => each.replace(/\s+/g, " ").trim().replace(/;$/, ""));
}

function links(file, keyword) {
  return statements(file)
    .filter((statement) => statement.startsWith(keyword))
    .map((statement) => LINK.exec(statement))
    .filter(Boolean)
    .map(([, names, from]) => ({
      names: names && split(names, ",").map((name) => name.replace(/^type /, "")),
      from: resolve(dirname(file), `${from}.d.ts`),
    }));
}

/** What a name stands for in a file: nothing if it is built in, and several for overloads. */
export function lookUp(file, name) {
  const here = statements(file)
    .map((statement) => HEAD.exec(statement))
    .filter((head) => head?.[2] === name)
    .map(([, kind, , rest]) => ({ file, kind, name, rest }));
  const link = links(file, "").find(({ names }) => names?.includes(name));
  return here.length > 0 || !link ? here : lookUp(link.from, name);
}

export function exportsOf(file) {
  return links(file, "export").flatMap(({ names, from }) =>
    names ? names.flatMap((name) => declared(from, name)) : exportsOf(from),
  );
}

function declared(file, name) {
  const found = lookUp(file, name);
  if (found.length === 0) {
    throw new Error(`cannot find the declaration of ${name} in ${file}`);
  }
  return found;
}
