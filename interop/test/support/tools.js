import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The full path of a program on the PATH, if it is there. */
export const findOnPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** As the launcher chooses it. */
export const JAVA = process.env.JAVA_HOME
  ? join(process.env.JAVA_HOME, "bin", "java")
  : findOnPath("java");

export const CHROMIUM = findOnPath("chromium") ?? findOnPath("chromium-browser");

/** Options for `describe`, which skip a suite with the reason. */
export const NEEDS_JAVA = { skip: !JAVA && "java is not on the PATH" };
export const NEEDS_BROWSER = {
  skip: NEEDS_JAVA.skip || (!CHROMIUM && "chromium is not on the PATH"),
};
