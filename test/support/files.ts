import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { scratchFolder } from "./clean-up.js";
import { outputOf } from "./processes.js";

export function fileWith(content) {
  const path = join(scratchFolder(), "file");
  writeFileSync(path, content);
  return path;
}

export function codeBlocks(path, language) {
  return [...readFileSync(path, "utf8").matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map(
    ([, code]) => code,
  );
}

/** What a clone would hold, with uncommitted changes. */
export async function copyOfWorkingTree() {
  const folder = scratchFolder();
  const files = await outputOf("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.split("\0").filter(existsSync)) cpSync(file, join(folder, file));
  return folder;
}

/** A clone that is already set up, so that `npm start` installs and builds nothing under the other tests. */
export function builtClone() {
  const folder = scratchFolder();
  for (const name of ["package.json", "tsconfig.json", "scripts", "src", "gen", "node_modules", "dist", "vouchd"])
    symlinkSync(resolve(name), join(folder, name));
  for (const name of ["package-lock.json", "examples"])
    cpSync(name, join(folder, name), { recursive: true, preserveTimestamps: true });
  return folder;
}
