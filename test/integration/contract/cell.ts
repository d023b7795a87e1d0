import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import type { Readable } from 'node:stream';
import { later, sleep, until } from '../../support/helpers';
import type { Fault, Receiver } from './receivers';

export const ENDINGS = ['by itself', 'close()', 'process.exit()', 'an uncaught report'] as const;
export type Ending = (typeof ENDINGS)[number];

const sum = (numbers: (number | string)[]) => numbers.reduce<number>((total, one) => total + Number(one), 0);
const all = async (stream: Readable) => String(Buffer.concat(await stream.toArray()));

/** Runs the program against its receiver, and returns what each side has to say. */
export async function runCell(kind: string, fault: Fault, ending: Ending, receiver: Receiver) {
  const { target, isBulky, room, stdout } = receiver;
  const cell = JSON.stringify({ kind, target, fault, ending, isBulky });
  const child = spawn(
    'prlimit',
    [`--fsize=${room ?? 'unlimited'}`, process.execPath, `${__dirname}/program.cjs`, cell],
    {
      stdio: ['ignore', typeof stdout === 'function' ? 'pipe' : (stdout ?? 'ignore'), 'pipe', 'pipe', 'ipc'],
      timeout: 120_000,
      killSignal: 'SIGKILL',
    },
  );
  later(() => child.kill('SIGKILL'));
  if (typeof stdout === 'function') stdout(child.stdout!);
  const serve = async () => {
    for await (const [step] of on(child, 'message', { close: ['disconnect'] })) {
      await receiver[step as 'strike' | 'mend']?.();
      child.send('done');
    }
    if (receiver.isAwaited && ending === 'by itself') await sleep(6_000).then(receiver.mend);
  };
  const [[status], said, account] = await Promise.all([
    once(child, 'exit'),
    all(child.stderr!),
    all(child.stdio[3] as Readable),
    serve(),
  ]);
  if (!account) throw new Error(`the program did not end by itself: ${said}`);
  const { reported, stats } = JSON.parse(account);
  const [taken, written, waiting, dropped] = ['taken', 'written', 'waiting', 'dropped'].map((name) =>
    sum(stats.map((one: any) => one[name])),
  );

  if (fault === 'stalled') await receiver.mend?.();
  const arrived = () => [...receiver.text().matchAll(/<r(\d+)x*>/g)].map(([, number]) => Number(number));
  // Until it has what was written and gets no more, or has got nothing for a good while.
  let [count, since] = [-1, 0];
  await until(async () => {
    await sleep(200);
    const now = arrived().length;
    [count, since] = [now, now === count ? since + 1 : 0];
    return since > (count >= written ? 0 : 15);
  }, 60_000);

  return {
    status,
    said,
    reported: reported as number,
    stats: { taken, written, waiting, dropped },
    arrived: arrived(),
    announced: sum(said.match(/(?<=dispatcher "it" dropped )\d+/g) ?? []),
    inDoubt: sum(said.match(/(?<=up to )\d+(?= of the records)/g) ?? []),
  };
}
