// Packs `@vouchd/sdk` from dist/. Its arguments go to `npm pack`.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { sdkPackage } from "./sdk-package.mjs";

/** What a page at the root links to, and what those pages link to in turn. */
function linkedFrom(text) {
  const linksOf = (page, folder) =>
    [...page.matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, target]) => join(folder, target));
  const paths = new Set(linksOf(text, "."));
  for (const path of paths)
    if (path.endsWith(".md")) for (const each of linksOf(readFileSync(path, "utf8"), dirname(path))) paths.add(each);
  return paths;
}

// It moves from sdk/typescript to the package's root.
const readme = readFileSync("sdk/typescript/README.md", "utf8").replaceAll("](../../", "](");
const { files, manifest } = sdkPackage();
const folder = mkdtempSync(join(tmpdir(), "vouchd-sdk-"));
try {
  for (const path of [...files, "LICENSE", ...linkedFrom(readme)])
    cpSync(path, join(folder, path), { recursive: true });
  writeFileSync(join(folder, "README.md"), readme);
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  const { status, error } = spawnSync("npm", ["pack", folder, ...process.argv.slice(2)], { stdio: "inherit" });
  if (error) throw error;
  process.exitCode = status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}
