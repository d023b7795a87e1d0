import { randomBytes } from 'node:crypto';
import { type Check, checkOptions, integer, refuse } from '../../src/support/check';
import type { MessageStore } from '../web/messages/store';

type IoRedis = {
  call(command: string, ...args: string[]): Promise<unknown>;
  readonly status?: string;
};
type NodeRedis<Route extends unknown[]> = {
  sendCommand(...args: [...Route, command: string[]]): Promise<unknown>;
  readonly isReady?: boolean;
};
type Cluster = NodeRedis<[firstKey: string, isReadonly: boolean]>;
type Sentinel = NodeRedis<[isReadonly: boolean]>;

/** A client of `redis` or of `ioredis`, for one server, a cluster or sentinels. It stays the application's to connect and to close. */
type RedisClient = IoRedis | NodeRedis<[]> | Cluster | Sentinel;

/** The options of `redisStore()`. */
export interface RedisStoreOptions {
  /** The start of every key. Default `reasonlog:`. */
  prefix?: string;
  /** For each visitor; the oldest make way. Default 100. */
  messages?: number;
  /** Milliseconds since a queue's last message. Default one hour. */
  age?: number;
}

const prefix: Check<string> = (value, where) =>
  typeof value === 'string' ? value : refuse(where, value, 'a string');
const OPTIONS = { prefix, messages: integer(1), age: integer(1) };

// A script runs as one step.
const APPEND = `
  for i = 3, #ARGV do redis.call('RPUSH', KEYS[1], ARGV[i]) end
  redis.call('LTRIM', KEYS[1], -tonumber(ARGV[1]), -1)
  redis.call('PEXPIRE', KEYS[1], ARGV[2])`;
const TAKE = `
  local items = redis.call('LRANGE', KEYS[1], 0, -1)
  if #items > 0 then redis.call('DEL', KEYS[1]) end
  return items`;
const SECRET = `
  redis.call('SET', KEYS[1], ARGV[1], 'NX')
  return redis.call('GET', KEYS[1])`;

function evaluate(client: RedisClient, script: string, key: string, args: string[]): Promise<unknown> {
  // The clients would queue the command until Redis is back, and keep the page waiting.
  const isDown =
    'call' in client ? /^(reconnecting|close|end)$/.test(client.status ?? '') : client.isReady === false;
  if (isDown) return Promise.reject(new Error('Redis is not connected'));
  const rest = [script, '1', key, ...args];
  if ('call' in client) return client.call('EVAL', ...rest);
  const command = ['EVAL', ...rest];
  if ('masters' in client) return (client as Cluster).sendCommand(key, false, command);
  // A sentinel, or a client that was leased from one.
  if ('getSentinelNode' in client || ('release' in client && client.sendCommand.length > 2))
    return (client as Sentinel).sendCommand(false, command);
  return (client as NodeRedis<[]>).sendCommand(command);
}

/** A message store that several servers share. The key that signs their cookies is kept in it too. */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): MessageStore {
  const { call, sendCommand, status, isReady } = Object(client) as Record<string, unknown>;
  if (typeof client !== 'object' || (typeof call !== 'function' && typeof sendCommand !== 'function'))
    refuse('redisStore', client, 'a client of the package redis or ioredis');
  const {
    prefix = 'reasonlog:',
    messages = 100,
    age = 3_600_000,
  } = checkOptions(options, OPTIONS, 'redisStore');
  const run = (script: string, key: string, ...args: string[]): Promise<unknown> =>
    evaluate(client, script, prefix + key, args);

  let known: string | undefined;
  /** If Redis has lost the key, it gets ours back, and the cookies that it signed stay good. */
  const askSecret = async (): Promise<string> =>
    (known = String(await run(SECRET, 'secret', known ?? randomBytes(32).toString('hex'))));
  // A failure shows in the next append or take.
  const refresh = (): void => void askSecret().catch(() => undefined);
  // Ahead of the first response, which cannot wait for it. A client that is idle is not ours to connect.
  if (isReady === true || /^(connect|ready)/.test(String(status))) refresh();

  return {
    append: async (id, items) =>
      void (await run(APPEND, `queue:${id}`, String(messages), String(age), ...items)),
    take: async (id) => ((await run(TAKE, `queue:${id}`)) as unknown[]).map(String),
    secret() {
      if (known === undefined) return askSecret();
      refresh();
      return known;
    },
  };
}
