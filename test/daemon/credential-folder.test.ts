import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  watch,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { publishedIn, writeCredentials, writeRoots } from "../../src/daemon/credential-folder.js";
import { graceMs } from "../../src/daemon/file-sets.js";
import { scratchFolder } from "../support/clean-up.js";
import { fileWith } from "../support/files.js";
import { outputOf, run, start } from "../support/processes.js";

const write = (out, text, access?) => writeCredentials(out, { key: `${text}`, cert: `${text}`, ca: "roots" }, access);
const setsIn = (out) => readdirSync(out).filter((name) => name.startsWith(".set-"));
const modesIn = (out) =>
  ["key.pem", "combined.pem", "cert.pem", "bundle.pem"].map((name) => statSync(join(out, name)).mode & 0o777);

/** Node's watcher is inotify on Linux. */
function eventsOn(path) {
  const events = [];
  const watcher = watch(path, (kind, name) => events.push(`${kind} ${name}`));
  onTestFinished(() => watcher.close());
  return events;
}

test("a reader in another process never sees a mismatched pair", async () => {
  const out = scratchFolder();
  write(out, 0);
  const reader = start(
    process.execPath,
    [
      "-e",
      `const read = (path) => fs.readFileSync(path, "utf8"), seen = new Set();
       console.log("reading");
       for (const end = Date.now() + 30000; !seen.has("last") && Date.now() < end; ) {
         const set = fs.realpathSync("current"), both = read("combined.pem"), key = read(set + "/key.pem");
         if (key !== read(set + "/cert.pem") || both !== both.slice(both.length / 2).repeat(2)) process.exit(1);
         seen.add(key);
       }`,
    ],
    { cwd: out },
  );
  await reader.prints(/reading/);
  for (let number = 1; number < 100; number++) write(out, number);
  write(out, "last");
  expect(await reader.finished).toMatchObject({ code: 0, stderr: "" });
});

test("a watch on cert.pem, or on the folder for that name, hears of each swap at once", async () => {
  const out = scratchFolder();
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  write(out, 0);
  vi.useRealTimers();
  for (const number of [1, 2, 3]) {
    const [onFile, onFolder] = [eventsOn(join(out, "cert.pem")), eventsOn(out)];
    // So that the old file's removal cannot be what the watcher hears.
    vi.useFakeTimers({ toFake: ["setTimeout"] });
    write(out, number);
    vi.useRealTimers();
    await expect.poll(() => onFile).toContain("change cert.pem");
    await expect.poll(() => onFolder).toContain("rename cert.pem");
  }
});

test("the replaced files last for the grace, counted from the swap, and a watcher then hears that they are gone", async () => {
  const out = scratchFolder();
  write(out, "old");
  const old = realpathSync(join(out, "current"));
  utimesSync(old, 0, 0);
  const events = eventsOn(join(out, "cert.pem"));
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  write(out, "new");
  write(out, "newer");
  vi.advanceTimersByTime(graceMs - 1);
  expect(readFileSync(join(old, "combined.pem"), "utf8")).toBe("oldold");
  vi.advanceTimersByTime(1);
  vi.useRealTimers();
  expect([setsIn(out).length, publishedIn(out)["cert.pem"]]).toEqual([1, "newer"]);
  await expect.poll(() => events).toContain("rename cert.pem");
});

test("the sets that earlier runs left are removed", () => {
  const out = scratchFolder();
  for (const number of [1, 2, 3]) write(out, number);
  for (const name of setsIn(out)) utimesSync(join(out, name), 0, 0);
  write(out, 4);
  expect(setsIn(out)).toHaveLength(2);
});

test("new roots leave the other files, and the key private", () => {
  const out = scratchFolder();
  writeRoots(out, "first");
  expect(readdirSync(out).filter((name) => name.endsWith(".pem"))).toEqual(["bundle.pem"]);
  write(out, "a");
  writeRoots(out, "second");
  expect(publishedIn(out)).toEqual({ "bundle.pem": "second", "cert.pem": "a", "key.pem": "a", "combined.pem": "aa" });
  expect(modesIn(out)).toEqual([0o600, 0o600, 0o644, 0o644]);
});

test("new roots copy nothing that a link leads to", () => {
  const [out, elsewhere] = [scratchFolder(), fileWith("private")];
  write(out, "a");
  symlinkSync(elsewhere, join(out, "current/linked"));
  writeRoots(out, "second");
  expect(publishedIn(out)).not.toHaveProperty("linked");

  rmSync(join(out, "current"));
  symlinkSync(dirname(elsewhere), join(out, ".set-linked"));
  symlinkSync(".set-linked", join(out, "current"));
  writeRoots(out, "third");
  expect(publishedIn(out)).toEqual({ "bundle.pem": "third" });
});

test("a copy that followed the links is taken over, and new roots keep its key", async () => {
  const [original, copies] = [scratchFolder(), scratchFolder()];
  const [renewed, rerooted] = [join(copies, "renewed"), join(copies, "rerooted")];
  write(original, "a");
  for (const out of [renewed, rerooted]) await outputOf("cp", ["-RL", original, out]);
  write(renewed, "b");
  expect(readFileSync(join(renewed, "combined.pem"), "utf8")).toBe("bb");
  writeRoots(rerooted, "second");
  expect(publishedIn(rerooted)).toEqual({ ...publishedIn(original), "bundle.pem": "second" });
  expect(modesIn(rerooted)).toEqual([0o600, 0o600, 0o644, 0o644]);
});

test.each(["notes.txt", "key.pem", "cert.pem/inner"])(
  "a folder named current with the user's %s is left alone",
  (name) => {
    const out = scratchFolder();
    const path = join(out, "current", name);
    mkdirSync(dirname(path), { recursive: true });
    for (const each of [path, join(out, "current/bundle.pem")]) writeFileSync(each, "mine");
    for (const publish of [() => write(out, "a"), () => writeRoots(out, "roots")])
      expect(publish).toThrow("current is a folder that vouchd did not write");
    expect([readdirSync(out), readFileSync(path, "utf8"), publishedIn(out)]).toEqual([["current"], "mine", {}]);
  },
);

test("another user reads the key only through the group or mode that was given, whatever the umask", async (context) => {
  context.skip(process.getuid() !== 0, "only root can run a reader as another user");
  const parent = mkdtempSync(join(tmpdir(), "vouchd-readers-"));
  const umask = process.umask(0o077);
  onTestFinished(() => {
    process.umask(umask);
    rmSync(parent, { recursive: true });
  });
  chmodSync(parent, 0o755);
  const out = join(parent, "new/certs");
  const reads = async (name, gid) => (await run("cat", [join(out, name)], { uid: 54321, gid, cwd: "/" })).code === 0;
  const readers = () => Promise.all([reads("key.pem", 4242), reads("combined.pem", 4243), reads("cert.pem", 4243)]);

  write(out, "a", { gid: 4242 });
  expect(await readers()).toEqual([true, false, true]);
  writeRoots(out, "other", { gid: 4242 });
  expect(await readers()).toEqual([true, false, true]);
  write(out, "b", { mode: 0o444 });
  expect(await readers()).toEqual([true, true, true]);
  write(out, "c");
  expect(await readers()).toEqual([false, false, true]);
});

test("a folder that cannot be written is named", () => {
  const file = fileWith("");
  expect(() => write(file, "a")).toThrow(`Cannot write to the folder ${file}: EEXIST`);
});

// In a process, since the fault would be a call that never returns. /proc answers as a deleted folder does.
test("a folder whose parent takes no new ones is an error", async () => {
  const program = `
    const { writeRoots } = await import(${JSON.stringify(resolve("dist/src/daemon/credential-folder.js"))});
    fs.rmdirSync(process.cwd());
    writeRoots("./new/certs", "roots");`;
  const options = { cwd: scratchFolder(), timeout: 15_000, killSignal: "SIGKILL" };
  expect(await run(process.execPath, ["--input-type=module", "-e", program], options)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Cannot write to the folder ./new/certs: ENOENT"),
  });
});
