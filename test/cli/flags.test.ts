// These tests walk the command tree, so a new command or flag is covered without being named here.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { createProgram } from "../../src/cli/commands.js";
import { scratchFolder } from "../support/clean-up.js";
import { cli } from "../support/cli.js";
import { serveOnLoopback } from "../support/idp.js";
import { privateSigstore } from "../support/sigstore.js";
import { serverCertificate } from "../support/tls.js";

const walk = (command, path = []) => [
  { command, path, name: ["vouchd", ...path].join(" ") },
  ...command.commands.flatMap((child) => walk(child, [...path, child.name()])),
];
const tree = walk(await createProgram());
const leaves = tree.filter(({ command }) => command.commands.length === 0);
const takesUrl = ({ command }) => command.options.some(({ long }) => long === "--url");
const failure = (message) => ({ code: expect.toBeOneOf([1, 2]), stdout: "", stderr: expect.stringContaining(message) });

async function examplesOf(path) {
  const { stdout } = await cli([...path, "--help"]);
  return [...stdout.matchAll(/^ {2}\$ vouchd (.*?)(?: > \S+)?$/gm)].map(([, line]) =>
    line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/["']/g, "")),
  );
}

/** Which command would run, without running it. */
async function commandFor(args) {
  const program = await createProgram(args);
  let reached: string[] | undefined;
  for (const { command, path } of walk(program)) {
    command
      .exitOverride()
      .configureOutput({ writeErr() {} })
      .action(() => {
        reached = path;
      });
  }
  await program.parseAsync(args, { from: "user" });
  return reached;
}

test.each(tree)("the help of $name has examples of it, which parse", async ({ path }) => {
  const examples = await examplesOf(path);
  expect(examples).not.toEqual([]);
  for (const example of examples) expect((await commandFor(example)).slice(0, path.length)).toEqual(path);
});

test("help takes a subcommand's whole name", async () => {
  expect(await cli(["help", "cert", "get"])).toEqual(await cli(["cert", "get", "--help"]));
  expect(await cli(["help", "audit", "--agent"])).toEqual(await cli(["audit", "--help"]));
});

test("only the commands that call no server refuse --url", async () => {
  const offline = leaves.filter((leaf) => !takesUrl(leaf)).map(({ path }) => path.join(" "));
  expect(offline).toEqual([
    "evidence verify",
    "policy validate",
    "policy test",
    "policy schema",
    "log new-generation",
    "log resume",
    "dev",
    "serve",
    "doctor",
    "recover-admin-key",
  ]);
  for (const name of offline)
    expect(await cli(["--url", "http://127.0.0.1:1", ...name.split(" ")])).toMatchObject(failure("takes no --url"));
});

const asked = [];
const [meant, other] = await Promise.all(
  ["meant", "other"].map((name) =>
    serveOnLoopback((_request, response) => {
      asked.push(name);
      response.writeHead(404).end();
    }),
  ),
);
const cwd = scratchFolder();
const { certFile, keyFile } = await serverCertificate(cwd);
writeFileSync(join(cwd, "a.cedar"), "permit (principal, action, resource);");
/** For the commands whose first example names files, or runs for ever. */
const argumentsOf = {
  daemon: ["--agent-id", "a", "--out", "out", "--once"],
  "cert inspect": [certFile],
  "idp test": ["a", "--token-file", "a.cedar"],
  "idp update": ["a", "--end-sessions"],
  "policy apply": ["a.cedar"],
  authorize: ["--cert", certFile, "--action", "a", "--resource", "r"],
  "rotate import": ["--cert", certFile, "--key", keyFile, "--root", certFile],
  roots: [],
  verify: ["--identity", "a", "--trusted-root", (await privateSigstore()).trustedRootFile],
};

test.each(leaves.filter(takesUrl))("$name calls --url alone, wherever it stands", async ({ path }) => {
  const rest = argumentsOf[path.join(" ")] ?? (await examplesOf(path))[0].slice(path.length);
  for (let at = 0; at <= path.length; at++) {
    asked.length = 0;
    const args = [...path.toSpliced(at, 0, "--url", meant), ...rest];
    const { code } = await cli(args, { cwd, env: { VOUCHD_URL: other, VOUCHD_API_KEY: "key" } });
    expect([code, ...new Set(asked)]).toEqual([path[0] === "log" ? 2 : 1, "meant"]);
  }
});

test("of two --url, the last counts, and that is said", async () => {
  asked.length = 0;
  const { stderr } = await cli(["--url", other, "agent", "show", "a", "--url", meant], {
    env: { VOUCHD_API_KEY: "k" },
  });
  expect([stderr, ...asked]).toEqual([expect.stringContaining("--url is given more than once"), "meant"]);
});

test("an empty value is refused, unless the help gives it a meaning or the first release took it for none", async () => {
  const accepted = {};
  for (const { command, path, name } of [...leaves, tree.find(({ name }) => name === "vouchd agent")]) {
    const example = command.commands.length > 0 ? path : (await examplesOf(path))[0];
    const quiet = vi.spyOn(console, "error").mockImplementation(() => {});
    for (const { long, description, required } of command.options) {
      if (!required || description.includes('""')) continue;
      const refusal = await commandFor([...example, long, ""]).then(
        () => undefined,
        ({ message }) => message,
      );
      if (refusal) expect(refusal, name).toContain(long);
      else accepted[name] = [accepted[name], long].join(" ").trim();
    }
    quiet.mockRestore();
  }
  expect(accepted).toEqual({
    "vouchd agent": "--tenant --client-id --scope --audience --reload-command --signal-pid-file",
    "vouchd agent list": "--provenance --tier --status",
    "vouchd agent signal": "--signal-id",
    "vouchd audit": "--agent --action --category --provenance",
    "vouchd daemon": "--scope --audience --reload-command",
    "vouchd idp add": "--issuer --file",
  });
});

test("no group but agent has a flag of its own, which its subcommands would ignore", () => {
  const flagsOf = ({ command }) => command.options.filter(({ long }) => long !== "--url" && long !== "--version");
  const groups = tree.filter((each) => !leaves.includes(each) && flagsOf(each).length > 0);
  expect(groups.map(({ name }) => name)).toEqual(["vouchd agent"]);
});

test.each([
  [["agent", "--url", "", "suspend", "a"], "--url is empty"],
  [["agent", "--url", "", "--agent-id", "a", "--out", "out"], "--url is empty"],
  [["verify", meant, "--url", other, "--identity", "a"], "The URL and --url differ"],
  [["agent", "suspend", "a", "--reason", "--end-sessions"], "--reason has no value before --end-sessions"],
  [["agent", "suspend", "a", "b"], "too many arguments"],
  [["agent", "suspend", ""], "<agent-id> is empty"],
  [["agent", "dns", "a", "a.example", ""], "<names> is empty"],
  [["agent", "sospend", "a"], "takes one of these commands: list, show, suspend"],
  [["key", "crate", "a"], "unknown command 'crate'"],
  [["agent", "dns", "a", "a.example", "--clear"], "names or --clear, not both"],
  [["cert", "get", "a", "--agent-id", "b"], "<agent-id> and --agent-id differ"],
  [["cert", "get", "a", "--tenant", "t", "--token-file", "f"], "leave out <agent-id>"],
  [["cert", "get", "a", "--token-command", "true"], "leave out <agent-id>"],
  [["cert", "get", "a", "--out", certFile], "is a file. Give a folder as --out"],
  [["cert", "get"], "name the agent"],
  [["--url", meant, "cert", "inspect", certFile, "--roots", certFile], "cannot be used with"],
  [["authorize", "--action", "a", "--resource", "r", "--tag", "a=1", "--tag", "a=2"], "Give each name once"],
  [["whoami", "--url", "vouchd.example.com"], "--url must start with https://"],
])("%j is refused before any call", async (args, message) => {
  asked.length = 0;
  expect(await cli(args, { env: { VOUCHD_URL: other, VOUCHD_API_KEY: "key" } })).toMatchObject(failure(message));
  expect(asked).toEqual([]);
});
