// A placeholder's path is checked to its end, and refused only when it cannot lead anywhere.
import type { IncomingMessage } from 'node:http';
import { __n, __np, __px, __x, report } from 'reasonlog';

interface User {
  name: string;
  address?: { city: string | null };
  boss: User | null;
  roles: readonly { title: string }[];
  greeting(): { text: string };
}

class Order {
  readonly id = 1;
  private readonly token = { kind: 'a' };
  protected readonly state = 'new';
  get total() {
    return { cents: 1 };
  }
  log() {
    report.notice('{order.id} {order.token.kind} {order.state}', { order: this });
    report.notice('{total.cents} {token.kind}', this);
  }
}

declare function a<T>(): T;
const user = a<User>();

report.notice('{user.name} {user.name.length} {user.name%10s} { user.name UNKNOWN }', { user });
report.notice('{user.name}', { user: { name: 'a', more: 1 }, other: 2 });
report.notice('{address.city} {boss.boss.address.city}', user);
report.notice('{user.name}', { user: a<User | undefined>() });
report.notice('{user.name}', a<{ user?: User }>());
report.notice('{who.name} {who.id}', { who: a<User | Order | string>() });
report.notice('{who.name}', a<{ who: User } | { who: Order }>());
report.notice('{a.x.y} {b.x.y} {c.x.y} {d.x}', {
  a: a<any>(),
  b: a<unknown>(),
  c: a<object>(),
  d: a<never>(),
});
report.notice('{a.x.y}', a<any>());
report.notice('{a.x.y}', a<unknown>());
report.notice('{a.x.y}', a<Record<string, unknown>>());
report.notice('{by.ada.name} {env.HOME}', { by: a<Record<string, User>>(), env: process.env });
report.notice('{by.7.name} {at.0}', { by: a<Record<number, User>>(), at: { 0: 'a' } });
report.notice('{user.roles.0.title} {user.roles.length} {pair.1.name}', { user, pair: a<[1, User]>() });
report.notice('{lazy.name} {maybe.name}', { lazy: () => user, maybe: a<(() => User) | User | undefined>() });
report.notice('{user.greeting.text} {day.toISOString} {n.toFixed}', { user, day: new Date(), n: 1 });
report.notice('{user.name}', { user: 1, 'user.name': 'a' });
report.notice('{user.name}', { 'user.name': 'a' });
report.notice('{order.total.cents} {map.size} {error.cause.code}', {
  order: new Order(),
  map: new Map(),
  error: new Error(),
});
report.notice('{req.headers.anything} {req.socket.remoteAddress}', { req: a<IncomingMessage>() });
report.notice('{user.nick//none} {_context.a.b} {...rest} {a.} {a..b}', { user });
report.notice('{user.name}', {
  user: {
    first: 'a',
    name() {
      return this.first;
    },
  },
});
report.warning('{user.name}', { user }, new Error());
report.warning('{user.name}', new Error());
report.log('INFO', '{user.name}', { user });
report.notice(a<'{user.name}' | '{user.boss.name}'>(), { user });
__x('{user.name}', { user });
__x('{user.name}', a<any>());
__x<'{user.name}'>('{user.name}', { user });
__px('menu', '{user.address.city}', { user }, { join: '' });
__n('{user.name} has one', '{user.name} has {_count} {kind}', 2, { user, kind: 'a' });

report.notice('{error.code} {error.response.status}', { error: a<Error>() });
report.notice('{error.address} {job.error.code}', {
  error: a<NodeJS.ErrnoException>(),
  job: a<{ error?: TypeError }>(),
});
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type, @typescript-eslint/no-wrapper-object-types
report.notice('{type.name} {f.id} {o.id}', { type: Order, f: a<Function>(), o: a<Object>() });
report.notice('{get.name}', { get: a<{ (): User; (id: number): void }>() });

let found: User | null = null;
[user].forEach((one) => (found = one));
report.notice('{found.name}', { found });

export function narrowed(value: unknown) {
  if (value) report.notice('{value.name}', { value });
  if (typeof value === 'object') report.notice('{value.name}', { value });
  if (value instanceof Function) report.notice('{value.name}', { value });
}

export function generic<U extends User, V extends { user: User }, Any, K extends keyof V>(
  u: U,
  v: V,
  any: Any,
  key: K,
) {
  report.notice('{u.name} {u.address.city} {n}', { u, n: 1 });
  report.notice('{user.name}', v);
  report.notice('{user.name} {n}', { ...v, n: 1 });
  report.notice('{any.id} {some.id}', { any, some: v[key] });
  report.notice('{u.name} {list.0.name}', { u: a<Partial<U> | null>(), list: [u] });
  __x('{u.name} {any.id}', { u, any });
  __x('{user.name}', v);
}

export const forward = (...args: Parameters<typeof report.notice>) => report.notice(...args);
export const forwardMessage = (...args: Parameters<typeof __x>) => __x(...args);

// @ts-expect-error a misspelt member
report.notice('{user.nmae}', { user });
// @ts-expect-error in a literal
report.notice('{user.name}', { user: { id: 1 } });
// @ts-expect-error in an empty literal
report.notice('{user.name}', { user: {} });
// @ts-expect-error the first name
report.notice('{user.name}', { usr: user });
// @ts-expect-error no values at all
report.notice('{user.name}', {});
// @ts-expect-error behind an optional member
report.notice('{user.address.town}', { user });
// @ts-expect-error behind a nullable member
report.notice('{boss.boss.nmae}', user);
// @ts-expect-error one of two paths
report.notice('{user.name} {user.age%d}', { user });
// @ts-expect-error a string has no such member
report.notice('{user.name}', { user: 'ada' });
// @ts-expect-error a name and a message do not make an Error
report.notice('{mail.subject}', { mail: { name: 'a', message: 'b' } });
// @ts-expect-error no member of the union has it
report.notice('{who.age}', { who: a<User | Order>() });
// @ts-expect-error a class with private members is checked too
report.notice('{order.idd}', { order: new Order() });
// @ts-expect-error behind an index signature
report.notice('{by.ada.nmae}', { by: a<Record<string, User>>() });
// @ts-expect-error in an item of an array
report.notice('{user.roles.0.name}', { user });
// @ts-expect-error an array is not its item
report.notice('{user.roles.title}', { user });
// @ts-expect-error in what a lazy value gives
report.notice('{lazy.nmae}', { lazy: () => user });
// @ts-expect-error a promise is not waited for
report.notice('{later.name}', { later: Promise.resolve(user) });
// @ts-expect-error only the values themselves can have a dotted key
report.notice('{a.b.c}', { a: { 'b.c': 1 } });
// @ts-expect-error in a fatal report
export const fatal = () => report.error('{user.nmae}', { user });
// @ts-expect-error in log()
report.log('INFO', '{user.nmae}', { user });
// @ts-expect-error in a message
__x('{user.nmae}', { user });
// @ts-expect-error the values of a message cannot be left out
__x('{user.name}');
// @ts-expect-error with a msgctxt
__px('menu', '{user.nmae}', { user });
// @ts-expect-error in the plural alone
__n('{user.name}', '{user.names}', 2, { user });
// @ts-expect-error in a plural with a msgctxt
__np('menu', '{user.nmae}', '{_count}', 2, { user });
