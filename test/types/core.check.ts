import { __n, __x, dispatchers, report, type TryResult } from 'reasonlog';

declare const error: unknown;
declare const dynamic: string;
declare const user: { name: string } & Date;

report.notice('{count} rows in {file.name%10s}', { count: 1, file: user, more: true });
report.notice('bad {"n":1} {x} %c');
report.notice('{"n":1} {who//nobody} {_count} {_context.id} {<style} {a b}', {});
report.notice('{name}', user);
report.notice(dynamic, { any: 1 });
report.warning('cannot read {file}', { file: 'a' }, error);
report.warning('failed', error);
report.warning(error);
report.log('error', 'x', {}, { isFatal: false });
__n('one', '{_count} of {kind}', [1], { kind: 'a' });

// @ts-expect-error a value is missing
report.notice('{count} rows in { file }', { count: 1 });
// @ts-expect-error a value is missing
report.log('INFO', '{p%.2f} {name<gender} {d DT(ISO)}', { p: 1, name: 'a' });
// @ts-expect-error all values are missing
__x('Hello {name}');
// @ts-expect-error the plural needs a value
__n('one', '{_count} of {kind}', 2, {});
// @ts-expect-error a misspelt option
report.notice('x', {}, { tag: 'a' });
// @ts-expect-error only log() changes fatality
report.notice('x', {}, { isFatal: true });
// @ts-expect-error no such reason
report.log('LOUD', 'x');
// @ts-expect-error a file needs `to`
dispatchers.open('a', { type: 'file' });
// @ts-expect-error not an option of this type
dispatchers.open('a', { type: 'console', buffer: true });
dispatchers.open('a', { type: 'file', to: (entry) => entry.reason }).reopen();

export function narrows(title: string | undefined): string {
  if (!title) report.error('no title');
  return title;
}

export async function tries(): Promise<number> {
  const now: TryResult<string> = report.try(() => 'a');
  const later = await report.try(async () => 1);
  // @ts-expect-error not known to have succeeded
  later.value.toFixed();
  if (later.failed)
    return now.success ? now.value.length : report.try(() => report.error('x')).entries.length;
  return later.value;
}
