import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { dispatchers, type Entry } from '../../src/index';

export const ROOT = path.resolve(__dirname, '../..');
const folders: string[] = [];
const undos: (() => unknown)[] = [];

beforeEach(() => dispatchers.close());
afterEach(async () => {
  jest.restoreAllMocks();
  await dispatchers.close();
  for (const undo of undos.splice(0).reverse()) await undo();
});
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** Runs `undo` after the current test. */
export function later(undo: () => unknown) {
  undos.push(undo);
}

export function scratch(files: Record<string, string | Buffer> = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'reasonlog-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Opens a dispatcher that keeps what it gets. */
export function collect(options: Record<string, any> = {}, name = 'seen') {
  const entries: Entry[] = [];
  const lines: string[] = [];
  dispatchers.register('collect', () => ({
    write(entry, line) {
      entries.push(entry);
      lines.push(line);
    },
  }));
  dispatchers.open(name, { type: 'collect', ...options });
  return {
    entries,
    lines,
    get texts() {
      return entries.map((entry) => entry.message.untranslated());
    },
    get reasons() {
      return entries.map((entry) => entry.reason);
    },
    get json() {
      return lines.map((line) => JSON.parse(line));
    },
  };
}

export const read = (file: string) => fs.readFileSync(file, 'utf8');
export const linesOf = (file: string) => read(file).split('\n').slice(0, -1);
export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export function caught(fn: () => unknown): any {
  try {
    fn();
  } catch (error) {
    return error;
  }
  return undefined;
}

export async function until(test: () => unknown, ms = 20_000) {
  for (const end = performance.now() + ms; !(await test()); await sleep(10)) {
    if (performance.now() > end) throw new Error(`still waiting for ${test}`);
  }
}

interface Run {
  cwd?: string;
  env?: Record<string, string>;
  flags?: string[];
  input?: string | Buffer;
}

function script(code: string) {
  const prelude = `const { report, dispatchers, textdomain, capture, __, __x } = require(${JSON.stringify(ROOT)}); const fs = require('fs');`;
  return path.join(scratch({ 'main.js': `${prelude}\n${code}` }), 'main.js');
}

export function node(args: string[], { cwd, env, flags = [], input }: Run = {}) {
  const options = { cwd, env: { ...process.env, ...env }, input, timeout: 55_000, maxBuffer: 1 << 28 };
  return spawnSync(process.execPath, [...flags, ...args], { ...options, encoding: 'utf8' });
}

/** Runs code against the built package, in a process of its own. */
export const run = (code: string, options?: Run) => node([script(code)], options);
export const cli = (args: string[], options?: Run) =>
  node([path.join(ROOT, 'dist/cli.js'), ...args], options);

/** Starts a program that the end of the test stops, if it is still running. */
export function launch(command: string, args: string[], { cwd, env }: Run = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (data) => (output.stdout += data));
  child.stderr.setEncoding('utf8').on('data', (data) => (output.stderr += data));
  const ended = new Promise<{ status: number | null; signal: string | null } & typeof output>(
    (resolve, reject) => {
      child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
    },
  );
  later(() => {
    child.kill('SIGKILL');
    return ended;
  });
  return { child, output, ended };
}

export const start = (code: string, options: Run = {}) =>
  launch(process.execPath, [...(options.flags ?? []), script(code)], options);
