import { randomBytes } from 'node:crypto';
import type { MessageStore } from '../web/messages/store';
import { checkNames } from '../web/own';

/** A client of `redis` or of `ioredis`. It stays the application's to connect and to close. */
type RedisClient =
  | { call(command: string, ...args: string[]): Promise<unknown>; readonly status?: string }
  | { sendCommand(args: string[]): Promise<unknown>; readonly isReady?: boolean };

interface RedisStoreOptions {
  /** The start of every key. Default `reasonlog:`. */
  prefix?: string;
  /** For each visitor; the oldest make way. Default 100. */
  messages?: number;
  /** Milliseconds since a queue's last message. Default one hour. */
  age?: number;
}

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

/** A message store that several servers share. The key that signs their cookies is kept in it too. */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): MessageStore {
  checkNames(options, ['prefix', 'messages', 'age'], 'redisStore');
  if (!('call' in Object(client)) && !('sendCommand' in Object(client))) {
    throw new TypeError('redisStore: give a client of the package redis or ioredis');
  }
  const { prefix = 'reasonlog:', messages = 100, age = 3_600_000 } = options;

  function run(script: string, key: string, ...args: string[]): Promise<unknown> {
    // Both clients would queue the command until Redis is back, and keep the page waiting.
    const isDown =
      'call' in client
        ? ['reconnecting', 'close', 'end'].includes(client.status ?? '')
        : client.isReady === false;
    if (isDown) return Promise.reject(new Error('Redis is not connected'));
    const rest = [script, '1', prefix + key, ...args];
    return 'call' in client ? client.call('EVAL', ...rest) : client.sendCommand(['EVAL', ...rest]);
  }

  return {
    append: async (id, items) =>
      void (await run(APPEND, `queue:${id}`, String(messages), String(age), ...items)),
    take: async (id) => ((await run(TAKE, `queue:${id}`)) as unknown[]).map(String),
    secret: async () => String(await run(SECRET, 'secret', randomBytes(32).toString('hex'))),
  };
}
