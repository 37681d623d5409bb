import { chromium } from "playwright-core";
import { expect } from "vitest";
import { cleanUp } from "./clean-up.js";
import { needs } from "./tools.js";

let launching: ReturnType<typeof chromium.launch> | undefined;

/** Opens a page. When the test ends, it must have had no script error, CSP violation or request to another host. */
export async function openPage(context, url, { width = 1200, height = 800 } = {}) {
  const executablePath = needs(context, "chromium", "chromium-browser", "google-chrome");
  if (!launching) {
    launching = chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    cleanUp(async () => {
      const browser = await launching;
      launching = undefined;
      await browser.close();
    });
  }
  const page = await (await launching).newPage({
    viewport: { width, height },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page.setDefaultTimeout(20_000);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on(
    "console",
    (message) => /Content Security Policy|Trusted/.test(message.text()) && problems.push(message.text()),
  );
  page.on("request", (request) => request.url().startsWith(new URL(url).origin) || problems.push(request.url()));
  context.onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const textOf = (locator) => expect.poll(() => locator.allInnerTexts().then((texts) => texts.join("\n")));
export const scrollsSideways = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
