// Each back-end, against each fault that can meet it, and each way to end. A cell is a process of its own.
import { type Ending, ENDINGS, runCell } from './cell';
import { collector, daemon, disk, type Fault, path, type Receiver, stdout, stream } from './receivers';

type Outcome = Awaited<ReturnType<typeof runCell>>;

/** What may be said of a cell. All but the first two are limits that the manual states for that back-end. */
const RULES = {
  'all arrives': ({ arrived, reported, said }) => {
    expect([arrived.length, said]).toEqual([reported, expect.not.stringContaining('dropped')]);
  },
  'what arrives and what is announced add up': ({ arrived, announced, reported }) => {
    expect(arrived.length + announced).toBe(reported);
  },
  'what was under way is announced as dropped, and may have arrived': ({ arrived, announced, reported }) => {
    expect(arrived.length + announced).toBeGreaterThanOrEqual(reported);
  },
  'what the connection had taken is announced as in doubt': ({
    arrived,
    announced,
    inDoubt,
    reported,
    said,
  }) => {
    expect(said).toMatch(/^alert: dispatcher "it" failed/m);
    expect(arrived.length + announced + inDoubt).toBeGreaterThanOrEqual(reported);
  },
  'the receiver may lose what was sent': ({ arrived, stats }) => {
    expect(arrived.length).toBeGreaterThan(0);
    expect(arrived.length).toBeLessThanOrEqual(stats.written);
  },
  'log4js tells of the failure by itself': ({ said }) => {
    expect(said).toMatch(/log4js\.fileAppender[^]*EFBIG/);
  },
} satisfies Record<string, (outcome: Outcome) => void>;

type Rule = keyof typeof RULES;
const [WHOLE, EXACT, UNDER_WAY, IN_DOUBT, UNSEEN, ITS_OWN] = Object.keys(RULES) as Rule[];

const FAULTS: Fault[] = ['none', 'absent', 'refusing', 'stalled', 'restarted', 'full', 'reloaded'];

interface Row {
  /** How program.cjs opens it. Default: with the receiver's options. */
  kind?: string;
  receiver(fault: Fault): Receiver | Promise<Receiver>;
  /** The faults that cannot meet it, and why. */
  spared?: Partial<Record<Fault, string>>;
  /** Whether it needs the event loop, which `process.exit()` takes away. */
  isAsync?: boolean;
  /** Default: all arrives without a fault and after a reload, and else it adds up. */
  rules?: Partial<Record<Fault, Rule>>;
}

const file = (options: object): Row => ({
  receiver: (fault) => path(fault, options),
  rules: { restarted: WHOLE },
});
const syslog = (transport: string, row: Partial<Row>): Row => ({
  receiver: (fault) => daemon(fault, transport),
  ...row,
});
const overTcp = { rules: { stalled: IN_DOUBT, restarted: WHOLE } };

const ROWS: Record<string, Row> = {
  console: { receiver: stdout, spared: { restarted: 'a pipe gets no second reader' } },
  file: file({}),
  'buffered file': file({ buffer: true }),
  stream: {
    kind: 'stream',
    receiver: stream,
    isAsync: true,
    spared: { restarted: 'a stream that has failed stays so' },
    rules: { full: UNDER_WAY, stalled: UNDER_WAY },
  },
  callback: { kind: 'callback', receiver: collector, isAsync: true },
  "one's own": { kind: 'own', receiver: collector, isAsync: true },
  logger: {
    kind: 'logger',
    receiver: disk,
    spared: Object.fromEntries(
      ['absent', 'refusing', 'stalled', 'restarted'].map((fault) => [fault, 'a call in this process']),
    ),
  },
  log4js: {
    kind: 'log4js',
    receiver: disk,
    isAsync: true,
    spared: { stalled: 'a blocked write of its own keeps any process from ending' },
    rules: { restarted: WHOLE, full: ITS_OWN },
  },
  otel: { kind: 'otel', receiver: collector, isAsync: true },
  http: { kind: 'http', receiver: collector, isAsync: true, rules: { restarted: WHOLE } },
  'syslog over local': syslog('local', { rules: { restarted: WHOLE } }),
  'syslog over udp': syslog('udp', {
    spared: { refusing: 'it has no handshake' },
    rules: { stalled: UNSEEN, full: UNSEEN },
  }),
  'syslog over tcp': syslog('tcp', overTcp),
  'syslog over tls': syslog('tls', overTcp),
};

function ruleFor({ isAsync, rules }: Row, fault: Fault, ending: Ending): Rule {
  if (isAsync && ending === 'process.exit()') return UNDER_WAY;
  return rules?.[fault] ?? (fault === 'none' || fault === 'reloaded' ? WHOLE : EXACT);
}

describe.each(Object.entries(ROWS))('%s', (_, row) => {
  const cells = FAULTS.filter((fault) => !row.spared?.[fault]).flatMap((fault) =>
    ENDINGS.map((ending) => ({ fault, ending, rule: ruleFor(row, fault, ending) })),
  );
  const outcomes = new Map<object, Promise<Outcome>>();

  // Most of a cell's time is waiting, so those of a row run side by side.
  beforeAll(async () => {
    const waiting = [...cells].sort((a, b) => Number(b.fault === 'stalled') - Number(a.fault === 'stalled'));
    const work = async () => {
      for (let cell; (cell = waiting.shift());) {
        const { fault, ending } = cell;
        const run = async () => runCell(row.kind ?? 'plain', fault, ending, await row.receiver(fault));
        await outcomes
          .set(cell, run())
          .get(cell)
          ?.catch(() => {});
      }
    };
    await Promise.all(Array.from({ length: 8 }, work));
  }, 600_000);

  test.each(cells)('$fault, $ending: $rule', async (cell) => {
    const outcome = await outcomes.get(cell)!;
    const { status, reported, stats, announced, arrived, said } = outcome;
    try {
      expect(status !== 0).toBe(cell.ending === 'an uncaught report');
      expect(stats).toEqual({
        taken: reported,
        written: reported - announced,
        waiting: 0,
        dropped: announced,
      });
      expect(new Set(arrived).size).toBe(arrived.length);
      RULES[cell.rule](outcome);
    } catch (error) {
      (error as Error).message +=
        `\n\n${arrived.length} arrived, ${JSON.stringify(stats)}\n${said.slice(0, 2_000)}`;
      throw error;
    }
  });
});
