import { read, run, scratch } from '../support/helpers';

export const BOTH = `const undo = capture({ stdout: true, stderr: true }); const { stdout, stderr } = process;`;

/** Runs `code` with a JSON log as the only dispatcher. */
export function logged(code: string) {
  const cwd = scratch();
  const result = run(`dispatchers.open('default', { type: 'file', to: 'log', format: 'json' }); ${code}`, {
    cwd,
  });
  const records = read(`${cwd}/log`)
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  return { ...result, records, texts: records.map((record) => record.msg) };
}
