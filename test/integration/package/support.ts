import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';
import { node, read, ROOT, scratch } from '../../support/helpers';

/** The third-party packages of these tests. */
export const TOOLS = `${__dirname}/node_modules`;

/** No tool may call home, or look for a newer self. */
export const QUIET = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  npm_config_update_notifier: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Runs a program that has to succeed. */
export function sh(cwd: string, command: string, ...args: string[]) {
  const env = { ...process.env, ...QUIET };
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0)
    throw new Error(`${[command, ...args].join(' ')}: ${error ?? status}\n${stdout}${stderr}`);
  return { stdout, stderr };
}

export function write(folder: string, name: string, text: string) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

/** Packs what is built. A copy without scripts, since `prepare` would build anew under the other tests' feet. */
function pack() {
  const { scripts, ...manifest } = JSON.parse(read(`${ROOT}/package.json`));
  const copy = scratch({ 'package.json': JSON.stringify(manifest, null, 2) });
  for (const name of [...manifest.files, 'README.md', 'LICENSE'])
    fs.cpSync(`${ROOT}/${name}`, `${copy}/${name}`, { recursive: true });
  return `${copy}/${sh(copy, 'npm', 'pack', '--silent').stdout.trim()}`;
}

/** A project that has installed the tarball, with the files of programs/ and their compiled catalog. */
export function application(folder = scratch()) {
  write(folder, 'package.json', '{}');
  sh(folder, 'npm', 'install', '--prefer-offline', pack());
  fs.cpSync(`${__dirname}/programs`, folder, { recursive: true });
  sh(folder, 'node_modules/.bin/reasonlog', 'compile', 'messages', '--out', 'messages.mjs');
  return folder;
}

/** One file by esbuild, which has nothing to warn of. */
export function bundle(entry: string, options: BuildOptions = {}) {
  const { outputFiles, warnings } = buildSync({
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    ...options,
    write: false,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

/** One minified file for a page, by Vite with its defaults. */
export function viteBundle(entry: string) {
  const root = path.dirname(entry);
  write(root, 'index.html', `<script type="module" src="./${path.basename(entry)}"></script>`);
  const { stderr } = sh(root, process.execPath, `${TOOLS}/vite/bin/vite.js`, 'build');
  const files = fs.readdirSync(`${root}/dist/assets`);
  expect([stderr, files.length]).toEqual(['', 1]);
  return read(`${root}/dist/assets/${files[0]}`);
}

/**
 * Opens `url` in Chromium, or runs `script` in an empty page, until the global `result` is set. Gives that,
 * and each call of the console as its level and arguments, an Error as `{ error: message }`.
 */
export function inChromium(page: { url: string } | { script: string }) {
  const executablePath = sh(ROOT, 'sh', '-c', 'command -v chromium').stdout.trim();
  const input = JSON.stringify({ executablePath, ...page });
  const { status, stdout, stderr } = node([`${__dirname}/chromium.mjs`], { input });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout) as { result: any; calls: unknown[][] };
}
