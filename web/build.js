// Writes dist/sdk for applications that have a bundler, and dist/browser for those that do not.
import { execSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execSync("tsc", { stdio: "inherit" });

// Not minified, so that what a site serves can be read. The SDK looks for worker.js beside itself.
await build({
  entryPoints: { quorate: "dist/sdk/index.js", worker: "dist/sdk/threshold/worker.js" },
  outdir: "dist/browser",
  bundle: true,
  format: "esm",
  target: "es2022",
});
