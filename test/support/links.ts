import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const read = (path) => readFileSync(path, "utf8");

const anchorsOf = (path) =>
  [...read(path).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

/** The relative links of a Markdown page that lead to no file, or to no heading in it. */
export function brokenLinksIn(page) {
  const broken = [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  return broken.map(([link]) => link);
}

/** The same for all the pages of an installed package, which must have a README. */
export function brokenLinksUnder(folder) {
  const pages = readdirSync(folder, { recursive: true }).filter((path) => /^(?!node_modules\/).*\.md$/.test(path));
  return [...new Set(["README.md", ...pages])].flatMap((page) =>
    brokenLinksIn(join(folder, page)).map((link) => `${page}: ${link}`),
  );
}
