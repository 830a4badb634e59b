// Prints the SDK's API in the form of compatibility/api/typescript.txt, for ApiBaselineTest.
// Its argument is an empty folder for the declaration files.
import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import { exportsOf, lookUp, split } from "./declarations.js";

// Programs pass these in, but get them from the SDK, so a new field asks nothing of them.
const MADE_BY_THE_SDK = [
  "Account",
  "AuditRow",
  "DirectoryEntry",
  "PersonKey",
  "Preset",
  "Standing",
];

const folder = process.argv[2];
execFileSync("node_modules/.bin/tsc", ["--emitDeclarationOnly", "--outDir", folder], {
  stdio: "inherit",
});

const exported = exportsOf(join(folder, "sdk/index.d.ts"));
const idOf = ({ file, name }) => `${file} ${name}`;
const exportedIds = new Set(exported.map(idOf));
const mentioned = (file, text) =>
  [...new Set(text.replace(/"[^"]*"/g, "").match(/\b[A-Z]\w*/g))].flatMap((name) =>
    lookUp(file, name),
  );

/** These declarations, and all that they mention in turn. */
function closure(start, follow = () => true) {
  const found = new Map();
  const visit = (each) => {
    const key = idOf(each) + each.rest;
    if (!found.has(key) && follow(each)) {
      found.set(key, each);
      mentioned(each.file, each.rest).forEach(visit);
    }
  };
  start.forEach(visit);
  return [...found.values()];
}

const reachable = closure(exported);
const writtenByPrograms = new Set(
  closure(
    reachable.flatMap(({ file, rest }) => mentioned(file, String(rest.match(/\(.*?\)[:;]/g)))),
    ({ kind, name }) => kind !== "class" && !MADE_BY_THE_SDK.includes(name),
  ).map(idOf),
);

const print = (owner, fact) => console.log(`${owner} :: ${fact}`);

function printMembers(owner, body, written) {
  for (const member of split(body, ";").filter((each) => !/^(#private|private )/.test(each))) {
    const [, name, optional] =
      /^(?:(?:readonly|static|get|protected|abstract) )*(\[.*?\]|\w+)(\??)/.exec(member);
    print(owner, member.replace(/^readonly /, "").replace(`${name}?`, name));
    if (written) {
      print(owner, `${optional ? "can do without" : "needs"} ${name}`);
    }
    if (!optional) {
      print(owner, `always has ${name}`);
    }
  }
}

for (const declaration of reachable) {
  const { file, kind, name, rest } = declaration;
  const isExported = exportedIds.has(idOf(declaration));
  const owner = isExported ? name : `(${basename(file, ".d.ts")}) ${name}`;
  print(owner, `is ${isExported ? "an exported" : "a mentioned"} ${kind}`);
  if (kind === "class" || kind === "interface") {
    const [, heritage, body] = /^(.*?) ?\{(.*)\}$/.exec(rest);
    if (heritage) {
      print(owner, heritage.trim());
    }
    printMembers(owner, body, writtenByPrograms.has(idOf(declaration)));
  } else if (kind === "type") {
    for (const choice of split(rest.replace(/^.*?= /, ""), "|")) {
      print(owner, `can be ${choice}`);
    }
  } else {
    // A list of constants gets a line for each, so that it can grow.
    const list = /^: readonly \[(.*)\]$/.exec(rest);
    for (const fact of list ? split(list[1], ",").map((item) => `holds ${item}`) : [rest]) {
      print(owner, fact);
    }
  }
}
