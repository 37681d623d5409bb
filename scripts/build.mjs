import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
for (const project of ["tsconfig.build.json", "src/web"]) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", project], { stdio: "inherit" });
}
// The pages import types from outside their folder, so tsc writes them under the whole source path.
renameSync("dist/src/web", "dist/web");
// A browser loads only that folder, so the few modules that the pages share with the server are copied into it.
for (const name of readdirSync("dist/web")) {
  const text = readFileSync(`dist/web/${name}`, "utf8").replace(
    / from "\.\.\/(\w+)\/([\w-]+\.js)"/g,
    (_, part, file) => {
      cpSync(`dist/src/${part}/${file}`, `dist/web/${part}-${file}`);
      return ` from "./${part}-${file}"`;
    },
  );
  const onlyTypes = text.endsWith("export {};\n");
  if (onlyTypes) rmSync(`dist/web/${name}`);
  else writeFileSync(`dist/web/${name}`, text);
}
cpSync("src/web", "dist/web", { recursive: true, filter: (path) => !/\.(ts|json)$/.test(path) });
chmodSync("dist/src/cli/main.js", 0o755);
writeFileSync("dist/.built", "");
