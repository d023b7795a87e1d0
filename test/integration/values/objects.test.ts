import { launch, later } from '../../support/helpers';
import { freePort } from '../../support/servers';
import { startPostgres } from './postgres';

/** A credential, which stays out without being asked. */
const secret = 'open-sesame';
/** A field of a model, which stays out where `redact` names it. */
const pin = 'tell-no-one';
const CREDENTIALS = [
  secret,
  btoa(`ada:${secret}`),
  Buffer.from(secret).toString('hex'),
  [...Buffer.from(secret)].join(),
];

interface Logged {
  sample: string;
  position: 'values' | 'inside' | 'cause';
  format: 'text' | 'json';
  isRedacted: boolean;
  isError: boolean;
  facts: string[];
  reason: string;
  line: string;
}

function faultsOf({ position, format, isRedacted, isError, facts, reason, line }: Logged) {
  const showsMessageAlone = isError && format === 'text' && position !== 'inside';
  const secrets = isRedacted ? [...CREDENTIALS, pin] : CREDENTIALS;
  if (format === 'json') JSON.parse(line);
  return [
    ...(reason === 'WARNING' ? [] : [`announces ${line}`]),
    ...(Buffer.byteLength(line) < 4000 ? [] : [`has ${Buffer.byteLength(line)} bytes`]),
    ...secrets.filter((one) => line.includes(one)).map((one) => `shows ${one}`),
    ...facts
      .slice(0, showsMessageAlone ? 1 : undefined)
      .filter((fact) => !line.includes(fact))
      .map((fact) => `lacks ${fact}`),
  ];
}

test.each([
  ['axios', 13],
  ['got', 8],
  ['undici', 14],
  ['express', 6],
  ['fastify', 4],
  ['pg', 7],
  ['knex', 9],
  ['sequelize', 10],
  ['mongoose', 11],
])(
  'the objects of %s are logged briefly, without a credential, and with what finds the fault',
  async (name, count) => {
    const database = ['pg', 'knex', 'sequelize'].includes(name) ? await startPostgres(secret) : undefined;
    later(() => database?.stop());
    const { child, ended } = launch(process.execPath, [`${__dirname}/log-samples.mjs`]);
    child.stdin.end(
      JSON.stringify({ name, secret, pin, port: database?.port, closedPort: await freePort() }),
    );
    const { status, stdout, stderr } = await ended;
    expect({ status, stderr }).toMatchObject({ status: 0, stderr: '' });

    const records: Logged[] = JSON.parse(stdout);
    const faults = records.flatMap((record) =>
      faultsOf(record).map((fault) => `${record.sample} (${record.position}, ${record.format}) ${fault}`),
    );
    expect([...new Set(faults)]).toEqual([]);
    // Three positions, two formats, with and without `redact`.
    expect(records).toHaveLength(count * 12);
  },
);
