// Adds the console's npm packages to the jars' SBOM, and lists every component's licence.
import { readFileSync, writeFileSync } from "node:fs";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const bom = read("quorate-cli/target/bom.json");
const locked = read("web/package-lock.json").packages;
const program = bom.metadata.component;

const bundled = read("web/dist/site.packages.json").map((name) => {
  const { version, license, integrity } = locked[`node_modules/${name}`];
  const purl = `pkg:npm/${name.replace("@", "%40")}@${version}`;
  const digest = Buffer.from(integrity.replace(/^sha512-/, ""), "base64").toString("hex");
  return {
    type: "library",
    "bom-ref": purl,
    name,
    version,
    scope: "required",
    hashes: [{ alg: "SHA-512", content: digest }],
    licenses: [{ license: { id: license } }],
    purl,
  };
});
bom.components.push(...bundled);
bom.dependencies
  .find(({ ref }) => ref === program["bom-ref"])
  .dependsOn.push(...bundled.map(({ purl }) => purl));
writeFileSync("quorate-dist/target/sbom.cdx.json", `${JSON.stringify(bom, null, 2)}\n`);

const rows = bom.components.filter(({ group }) => group !== program.group).map(row);
writeFileSync(
  "quorate-dist/target/THIRD-PARTY.md",
  `${readFileSync("quorate-dist/src/assembly/THIRD-PARTY.md", "utf8")}${rows.sort().join("\n")}\n`,
);

function row({ group, name, version, licenses, externalReferences = [] }) {
  if (!licenses?.length) {
    throw new Error(`${name} declares no licence, so it cannot be shipped`);
  }
  const home = externalReferences.find(({ type }) => type === "website")?.url;
  const title = link(group ? `${group}:${name}` : name, home);
  return `| ${title} | ${version} | ${licenses.map(terms).join(", ")} |`;
}

function terms({ license, expression }) {
  if (expression) {
    return expression;
  }
  return license.id
    ? link(license.id, `https://spdx.org/licenses/${license.id}.html`)
    : link(license.name, license.url);
}

function link(text, url) {
  return url ? `[${text}](${url})` : text;
}
