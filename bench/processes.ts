// Starting servers, and reading their cost from Linux's /proc.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export interface Running {
  pid: number;
  stop(): Promise<void>;
}

const microsecondsPerTick = 10_000;

/** Its output goes to a file, so each server pays for its own logging. */
export async function launch(
  command: string[],
  logFile: string,
  isReady: (output: string) => boolean | Promise<boolean>,
  env: Record<string, string> = {},
): Promise<Running> {
  const log = openSync(logFile, "w");
  const child: ChildProcess = spawn(command[0] as string, command.slice(1), {
    env: { PATH: process.env.PATH, ...env },
    stdio: ["ignore", log, log],
  });
  closeSync(log);
  await once(child, "spawn");
  const exited = once(child, "exit");
  const stop = async (): Promise<void> => {
    child.kill();
    await exited;
  };
  for (let waited = 0; !(await isReady(readFileSync(logFile, "utf8"))); waited++, await sleep(100)) {
    if (child.exitCode === null && waited < 600) continue;
    await stop();
    throw new Error(`${command[0]} did not start:\n${readFileSync(logFile, "utf8")}`);
  }
  await sleep(100);
  return { pid: child.pid as number, stop };
}

export async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, "127.0.0.1");
  const [outcome] = await Promise.allSettled([once(socket, "connect")]);
  socket.destroy();
  return outcome.status === "fulfilled";
}

function readProc(pid: number | string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** The fields of /proc/PID/stat after the command's name. */
function statOf(pid: number | string): number[] {
  return readProc(pid, "stat").replace(/.*\) /, "").split(" ").map(Number);
}

function withChildren(pid: number): number[] {
  return [
    pid,
    ...readdirSync("/proc")
      .filter((name) => /^\d+$/.test(name) && statOf(name)[1] === pid)
      .map(Number),
  ];
}

/** A server without children is its own worker. */
export function workersOf(pid: number): number[] {
  const children = withChildren(pid).slice(1);
  return children.length > 0 ? children : [pid];
}

/** Of all cores since the machine started. Waiting for the disk is idle. */
export function machineTicks(): { all: number; idle: number; stolen: number } {
  const ticks = readFileSync("/proc/stat", "utf8").split(/\s+/, 9).slice(1).map(Number);
  const [, , , idle = 0, waiting = 0, , , stolen = 0] = ticks;
  return { all: ticks.reduce((sum, each) => sum + each), idle: idle + waiting, stolen };
}

/** User and system time of a process and its children, those that have ended included. */
export function cpuMicroseconds(pid: number): number {
  return withChildren(pid)
    .flatMap((each) => statOf(each).slice(11, 15))
    .reduce((sum, ticks) => sum + ticks * microsecondsPerTick, 0);
}

/** The resident size of the largest of a process and its children. */
export function residentMegabytes(pid: number): number {
  return largestMegabytes(pid, /VmRSS:\s+(\d+)/);
}

/** The same, at its highest since they started. */
export function peakMegabytes(pid: number): number {
  return largestMegabytes(pid, /VmHWM:\s+(\d+)/);
}

function largestMegabytes(pid: number, kibibytes: RegExp): number {
  const sizes = withChildren(pid).map((each) => Number(kibibytes.exec(readProc(each, "status"))?.[1] ?? 0));
  return (Math.max(...sizes) * 1024) / 1e6;
}
