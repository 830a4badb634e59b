// Writes dist/sdk for applications that have a bundler, dist/browser for those that do not, and
// dist/site, the console.
import { execSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execSync("tsc", { stdio: "inherit" });

const inConsole = await bundle({
  entryPoints: [
    { in: "dist/console/main.js", out: "console" },
    { in: "src/console/console.css", out: "console" },
    { in: "dist/sdk/threshold/worker.js", out: "worker" },
  ],
  outdir: "dist/site",
  loader: { ".woff2": "dataurl" },
});
copyFileSync("src/console/index.html", "dist/site/index.html");
// The release's SBOM is made from this.
writeFileSync("dist/site.packages.json", JSON.stringify(inConsole));

// Not minified, so that what a site serves can be read. The SDK looks for worker.js beside itself.
await bundle({
  entryPoints: { quorate: "dist/sdk/index.js", worker: "dist/sdk/threshold/worker.js" },
  outdir: "dist/browser",
});

/** Writes a bundle with the licences of the packages in it, and returns their names. */
async function bundle(options) {
  const { metafile } = await build({
    ...options,
    bundle: true,
    format: "esm",
    target: "es2022",
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (file) => file.match(/(?<=^node_modules\/)(?:@[^/]+\/)?[^/]+/) ?? [],
  );
  const names = [...new Set(packages)].sort();
  const licences = names.map((name) => `${name}\n\n${licenceOf(name)}`);
  writeFileSync(`${options.outdir}/LICENSES.txt`, licences.join("\n\n"));
  return names;
}

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^license(\.md)?$/i.test(each));
  if (!file) {
    throw new Error(`${name} has no licence file, so it cannot be shipped`);
  }
  return readFileSync(`node_modules/${name}/${file}`);
}
