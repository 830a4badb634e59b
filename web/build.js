// Writes dist/sdk for applications that have a bundler, dist/browser for those that do not, and
// dist/site, the console.
import { execSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execSync("tsc", { stdio: "inherit" });

await build({
  entryPoints: [
    { in: "dist/console/main.js", out: "console" },
    { in: "src/console/console.css", out: "console" },
    { in: "dist/sdk/threshold/worker.js", out: "worker" },
  ],
  outdir: "dist/site",
  bundle: true,
  format: "esm",
  target: "es2022",
});
copyFileSync("src/console/index.html", "dist/site/index.html");

// Not minified, so that what a site serves can be read. The SDK looks for worker.js beside itself.
await build({
  entryPoints: { quorate: "dist/sdk/index.js", worker: "dist/sdk/threshold/worker.js" },
  outdir: "dist/browser",
  bundle: true,
  format: "esm",
  target: "es2022",
});
