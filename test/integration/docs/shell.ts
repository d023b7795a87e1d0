import { spawn } from 'node:child_process';
import { later } from '../../support/helpers';

/** Starts a command line of the manual. Its stdout and stderr are joined, as on a terminal. */
export function shell(cwd: string, command: string) {
  // All that npx would do here is to find the program, and it is slow at that.
  const script = `exec 2>&1; ${command.replaceAll('npx ', 'node_modules/.bin/')}`;
  const child = spawn('sh', ['-c', script], { cwd, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  let isRunning = true;
  child.stdout.setEncoding('utf8').on('data', (data) => (output += data));
  const status = new Promise<number | null>((resolve) => child.on('close', resolve)).finally(
    () => (isRunning = false),
  );
  /** Signals every process of the command, as Ctrl-C does. */
  function signal(name: NodeJS.Signals) {
    if (isRunning) process.kill(-child.pid!, name);
    return status;
  }
  later(() => signal('SIGKILL'));
  return { status, signal, output: () => output };
}
