import { type } from 'arktype';
import { defineErrors, type Message, report, ReportError, textdomain, type TryOptions } from 'reasonlog';
import * as v from 'valibot';
import { z } from 'zod';

declare const thrown: unknown;
declare const dynamic: string;
declare function buy(): number;
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Compiles only if `value` has exactly the type `Expected`. */
declare function exactly<Expected>(): <T>(
  value: T,
  ...proof: Same<T, Expected> extends true ? [] : [never]
) => void;

export const errors = defineErrors({
  NO_CD: { message: 'there is no CD {id}', hint: 'list them with "shop list"', httpStatus: 404 },
  SOLD_OUT: { message: '{cd.title} is sold out', hint: 'ask {shop}', link: 'https://shop.example/' },
  CLOSED: { message: 'the shop is closed' },
});

exactly<Message>()(errors.NO_CD({ id: 1, more: true }));
errors.SOLD_OUT({ cd: { title: 'Blue' }, shop: 'Ann' }, { tags: 'stock' });
report.mistake(errors.CLOSED());
textdomain('shop')
  .defineErrors({ ANY: { message: dynamic } })
  .ANY({ a: 1 });

// @ts-expect-error all values are missing
errors.NO_CD();
// @ts-expect-error a misspelt value
errors.NO_CD({ ID: 1 });
// @ts-expect-error the hint needs a value
errors.SOLD_OUT({ cd: { title: 'Blue' } });
// @ts-expect-error the path leads nowhere
errors.SOLD_OUT({ cd: { name: 'Blue' }, shop: 'Ann' });
// @ts-expect-error no such code
errors.GONE();
// @ts-expect-error a misspelt member
defineErrors({ A: { message: 'x', status: 404 } });
// @ts-expect-error no message
defineErrors({ A: { hint: 'x' } });

export function everyCode(): unknown {
  const result = report.try(buy, { only: errors });
  if (result.success) return result.value.toFixed();
  switch (result.died.code) {
    case 'NO_CD':
      // @ts-expect-error a value of another error
      return result.died.values.shop ?? result.died.values.id;
    case 'SOLD_OUT':
      return [result.died.values.cd, result.died.values.shop];
    case 'CLOSED':
      return result.died.status;
    default:
      return result.died satisfies never;
  }
}

class NotFound extends ReportError {
  constructor(readonly id: number) {
    super(errors.NO_CD({ id }), { reason: 'FAULT', cause: thrown });
  }
}

export async function kinds(options: TryOptions): Promise<void> {
  const one = await report.try(async () => buy(), { only: errors.NO_CD, hide: 'ALL' });
  if (one.failed) exactly<'NO_CD'>()(one.died.code);
  const byClass = report.try(buy, { only: NotFound });
  if (byClass.failed) exactly<NotFound>()(byClass.died);
  const list = report.try(buy, { only: [errors.CLOSED, NotFound, SyntaxError] });
  if (list.failed) exactly<string>()(list.died.message);
  for (const any of [report.try(buy), report.try<number>(buy, { hide: 'ALL' }), report.try(buy, options)])
    if (any.failed) exactly<unknown>()(any.died);
  // @ts-expect-error a code is no error
  report.try(buy, { only: 'NO_CD' });
  // @ts-expect-error a misspelt option
  report.try(buy, { only: errors, hid: 'ALL' });

  if (errors.is(thrown)) exactly<'NO_CD' | 'SOLD_OUT' | 'CLOSED'>()(thrown.code);
  if (errors.NO_CD.is(thrown)) exactly<unknown>()(thrown.values.id);
  if (thrown instanceof NotFound) exactly<number>()(thrown.id);
  if (thrown instanceof ReportError) [thrown.code, thrown.status] = ['MINE', 409];
}

exactly<{ a: number }>()(report.validate(z.object({ a: z.string().transform(Number) }), thrown));
exactly<string>()(report.validate(v.string(), thrown));
exactly<Promise<string>>()(report.validate(v.pipeAsync(v.string()), thrown));
exactly<{ a: number }>()(report.validate(type({ a: 'number' }), thrown));
exactly<Promise<number>>()(
  report.validate({ '~standard': { validate: async () => ({ value: 1 }) } }, thrown),
);
// @ts-expect-error no schema
report.validate({}, thrown);
