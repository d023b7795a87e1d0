import { isThenable } from '../../../src/setup/for-adapters';
import type { Context } from '../../node/context';
import type { NodeExchange } from '../../node/exchange';
import { __x, checkNames, Refusal } from '../../http/own';
import { type Convert, WRONG } from './built-in-types';
import type { Types, TypeSpec } from './types';

type Source = 'route' | 'query' | 'body';

/** A parameter that is missing or wrong. */
export interface ParamProblem {
  /** Where the value came from; for a missing one, the places looked in, joined by commas. */
  readonly source: string;
  /** The parameter's name. */
  readonly name: string;
  /** Its type, as it was declared. */
  readonly type: TypeSpec;
  /** `undefined` if it is missing. */
  readonly value: unknown;
  /** The name of the action that is being asked; `undefined` if the parameter's `action` is a function. */
  readonly action?: string | undefined;
}

/** Returns the answer to the request, as a handler would, or `undefined` for the default 400. */
export type TypeAction = (problem: ParamProblem, c: Context) => unknown;

/** How a parameter is found and checked. A bare type stands for `{ type }`. */
export interface Param {
  /** Default: all three. The first that has the parameter gives its value, but all values are checked. */
  from?: Source | readonly Source[];
  /** The check, which may be async. */
  type: TypeSpec;
  /** It may be missing, or a form field that was left blank. Default `false`. */
  optional?: boolean;
  /** Gives all the values, as an array. Default `false`. */
  many?: boolean;
  /** What a wrong value leads to. Default `'error'`. */
  action?: string | TypeAction;
}

/** The parameters that a route declares, by name. */
export type Params = Readonly<Record<string, Param | TypeSpec>>;

interface Rule extends Param {
  readonly name: string;
  readonly sources: readonly Source[];
  readonly convert: Convert;
  /** Otherwise `null` counts as missing. */
  readonly takesNull: boolean;
}

interface Reading {
  readonly source: Source;
  readonly value: unknown;
  result: unknown;
}

const SOURCES: readonly Source[] = ['route', 'query', 'body'];

function toRule(
  name: string,
  given: Param | TypeSpec,
  types: Types,
  actions: ReadonlyMap<string, TypeAction>,
): Rule {
  const isParam = typeof given === 'object' && !('~standard' in given) && !('exec' in given);
  const param = isParam ? (given as Param) : { type: given as TypeSpec };
  const where = `the parameter ${name}`;
  checkNames(param, ['from', 'type', 'optional', 'many', 'action'], where);
  const sources = [param.from ?? SOURCES].flat();
  if (!sources.every((source) => SOURCES.includes(source)))
    throw new TypeError(`${where}: from takes ${SOURCES.join(', ')}`);
  if (typeof param.action === 'string' && !actions.has(param.action)) {
    throw new TypeError(`${where}: unknown action "${param.action}"; use ${[...actions.keys()].join(', ')}`);
  }
  const convert = types.compile(param.type);
  const takesNull = typeof param.type === 'string' && convert(null) !== WRONG;
  return { ...param, name, sources, convert, takesNull };
}

/** What a browser sends for a file input that was left empty. */
function isEmptyUpload(value: unknown): boolean {
  return typeof value === 'object' && value instanceof File && value.name === '' && value.size === 0;
}

function readingsOf(
  { name, sources, many, optional, convert, takesNull }: Rule,
  exchange: NodeExchange,
): Reading[] {
  const c = exchange.context;
  const readings: Reading[] = [];
  for (const source of sources) {
    const holder = source === 'route' ? c.params : source === 'query' ? c.query : c.body;
    const found: unknown =
      typeof holder === 'object' && holder && Object.hasOwn(holder, name)
        ? Reflect.get(holder, name)
        : undefined;
    // In a form an array is a repeated field. In JSON it is one value, unless many are asked for.
    const isRepeated =
      Array.isArray(found) && (many || source === 'query' || (source === 'body' && exchange.hasForm));
    const isMissing = found === undefined || (found === null && !takesNull);
    for (const value of isRepeated ? found : isMissing ? [] : [found]) {
      if (isEmptyUpload(value)) continue;
      const result = convert(value);
      // A form sends the fields that were left blank too.
      if (!(optional && value === '' && result === WRONG)) readings.push({ source, value, result });
    }
  }
  return readings;
}

function refusal(problems: readonly ParamProblem[]): Refusal {
  const messages = problems.map(({ name, type, value }) => {
    if (value === undefined) return __x('The parameter {name} is missing', { name });
    if (typeof type !== 'string') return __x('The parameter {name} is not valid', { name });
    return __x('The parameter {name} must be of type {type}', { name, type });
  });
  const errors = problems.map(({ name, source }, index) => ({
    name,
    source,
    detail: String(messages[index]),
  }));
  return new Refusal(400, messages, { members: { errors }, fields: problems.map(({ name }) => name) });
}

/** Checks the parameters and then calls `proceed`, or else answers by the actions. */
export type ParamsCheck = (exchange: NodeExchange, proceed: (c: Context) => unknown) => unknown;

export function compileParams(
  params: Params,
  types: Types,
  actions: ReadonlyMap<string, TypeAction>,
): ParamsCheck {
  const rules = Object.entries(params).map(([name, param]) => toRule(name, param, types, actions));

  async function refuse(exchange: NodeExchange, failures: readonly [Rule, ParamProblem][]): Promise<unknown> {
    for (const [rule, problem] of failures) {
      const action = problem.action === undefined ? (rule.action as TypeAction) : actions.get(problem.action);
      const answer = await action?.(problem, exchange.context);
      if (answer !== undefined || exchange.isAnswered) return answer;
    }
    throw refusal(failures.map(([, problem]) => problem));
  }

  function settle(
    exchange: NodeExchange,
    all: readonly Reading[][],
    proceed: (c: Context) => unknown,
  ): unknown {
    const failures: [Rule, ParamProblem][] = [];
    rules.forEach((rule, index) => {
      const { name, type, sources, optional, many, action = 'error' } = rule;
      const readings = all[index] as Reading[];
      const wrong = readings.find(({ result }) => result === WRONG);
      if (wrong)
        failures.push([
          rule,
          {
            source: wrong.source,
            name,
            type,
            value: wrong.value,
            action: typeof action === 'string' ? action : undefined,
          },
        ]);
      else if (readings.length === 0 && !optional)
        failures.push([rule, { source: sources.join(), name, type, value: undefined, action: 'missing' }]);
      else exchange.context.params[name] = many ? readings.map(({ result }) => result) : readings[0]?.result;
    });
    return failures.length > 0 ? refuse(exchange, failures) : proceed(exchange.context);
  }

  return (exchange, proceed) => {
    const all = rules.map((rule) => readingsOf(rule, exchange));
    if (!all.some((readings) => readings.some(({ result }) => isThenable(result))))
      return settle(exchange, all, proceed);
    const waits = all.flat().map(async (reading) => void (reading.result = await reading.result));
    return Promise.all(waits).then(() => settle(exchange, all, proceed));
  };
}
