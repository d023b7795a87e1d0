import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { scratch, until } from '../../support/helpers';
import { freePort } from '../../support/servers';

/** Debian keeps the server's programs off the PATH. */
const VERSIONS = '/usr/lib/postgresql';

/** The server refuses to run as root. */
function owner() {
  const id = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
  return process.getuid!() === 0 ? { uid: id('-u'), gid: id('-g') } : undefined;
}

/** A new PostgreSQL on loopback, with the user `shop`. */
export async function startPostgres(password: string) {
  const bin = `${VERSIONS}/${Math.max(...fs.readdirSync(VERSIONS).map(Number))}/bin`;
  const cwd = scratch({ password });
  const user = owner();
  if (user) fs.chownSync(cwd, user.uid, user.gid);
  const options = { cwd, ...user };
  execFileSync(
    `${bin}/initdb`,
    ['-N', '-U', 'shop', '--pwfile=password', '-A', 'scram-sha-256', 'data'],
    options,
  );

  const port = await freePort();
  const args = ['-F', '-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', ''];
  const server = spawn(`${bin}/postgres`, args, options);
  const ended = once(server, 'exit');
  let log = '';
  server.stderr.on('data', (data) => (log += data));
  await until(() => log.includes('ready to accept connections') || server.exitCode !== null);
  if (server.exitCode !== null) throw new Error(`PostgreSQL did not start: ${log}`);
  return {
    port,
    stop() {
      server.kill('SIGQUIT');
      return ended;
    },
  };
}
