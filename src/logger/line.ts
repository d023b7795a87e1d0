// A call of a logger that has its own destination: its arguments mean exactly what they mean to pino.
import { currentState } from '../entry/async-state';
import { complete } from '../entry/provided';
import { scopeLocale } from '../message/ambient';
import type { Message } from '../message/message';
import { textOf } from '../message/render';
import { hasBrand } from '../support/shared';
import { withoutPasswords } from '../value/credentials';
import { Redaction } from '../value/redaction';
import { type Secrets, USUAL_SECRETS } from '../value/secrets';
import {
  copyOf,
  failed,
  isError,
  isObject,
  isRenderable,
  NO_VALUES,
  read,
  type Renderable,
  type Values,
} from '../value/values';
import { boundContext } from './bindings';
import { type Layout, type Line, type Output, stringify } from './output';
import { isWantedElsewhere, reportCall } from './report';
import { cleanError, shownMessage, withCleanError } from './report-errors';
import { ON_RETURN } from './returned';
import { runSerializer, afterSerializers, stdSerializers } from './serializers';
import { formattedValues, type Shaping } from './shaping';
import { domainOf, type Method, type State } from './state';
import { placesIn } from './text';

function renderedText(message: Renderable, secrets: Secrets = USUAL_SECRETS): string {
  return textOf(message as Message, scopeLocale(), NO_VALUES, secrets);
}

/** What fills a placeholder; `undefined` leaves the placeholder as it is. */
function filling(letter: string, value: unknown, secrets: Secrets | undefined): string | undefined {
  try {
    if (letter === 's' && isRenderable(value)) return renderedText(value, secrets);
    if (letter === 's')
      return typeof value === 'object'
        ? withoutPasswords(asString(cleanError(value, secrets)))
        : asString(value);
    if ('dfi'.includes(letter))
      return value == null ? undefined : String(letter === 'i' ? Math.floor(Number(value)) : Number(value));
    if (!'joO'.includes(letter) || value === undefined) return undefined;
    if (typeof value === 'string') return `'${value}'`;
    return typeof value === 'function' ? value.name || '<anonymous>' : stringify(value, secrets);
  } catch (error) {
    return failed('making text of an argument', error);
  }
}

/** `%s` of a plain object is "[object Object]" in pino too. */
const asString: (value: unknown) => string = String;

/** `text` with the words from `next` on in its placeholders. Any but `%%` uses up a word, also an unknown one. */
function format(text: string, words: readonly unknown[], next: number, secrets: Secrets | undefined): string {
  let result = '';
  let done = 0;
  for (let at = text.indexOf('%'); at >= 0 && at + 1 < text.length; at = text.indexOf('%', at + 2)) {
    const letter = text.charAt(at + 1);
    if (letter !== '%' && next >= words.length) continue;
    const filled = letter === '%' ? '%' : filling(letter, words[next++], secrets);
    if (filled === undefined) continue;
    result += text.slice(done, at) + filled;
    done = at + 2;
  }
  return result + text.slice(done);
}

/** The message that stands at `at` among the arguments. One that is no string stays what it is. */
function lineMessage(args: readonly unknown[], at: number, { prefix, secrets }: Shaping): unknown {
  let message = args[at];
  if (message == null) return message;
  if (isRenderable(message)) return prefix + renderedText(message, secrets);
  if (prefix) message = prefix + filling('s', message, secrets);
  if (args.length === at + 1) return message;
  if (typeof message === 'string') return format(message, args, at + 1, secrets);
  // pino passes over the first word after an object, and ends on one that is not there.
  if (!isObject(message)) return message;
  return [message, ...args.slice(at + 2)].map((word) => stringify(word, secrets)).join(' ') + ' ';
}

/** pino's rule for an object in first place. */
function lineValues(first: Values, errorKey: string): Values {
  try {
    if (first.method && first.headers && first.socket) return stdSerializers.mapHttpRequest(first);
    if (typeof first.setHeader === 'function') return stdSerializers.mapHttpResponse(first);
    return isError(first) ? { [errorKey]: first } : first;
  } catch (error) {
    return { value: failed('reading a value', error) };
  }
}

/** Without a message of the call's own, the error's serves. */
function errorText(given: Values, { messageKey, errorKey }: Layout, { secrets }: Shaping): unknown {
  const error = read(given, errorKey);
  if (!isObject(error) || read(given, messageKey) !== undefined) return undefined;
  const message = read(error, 'message');
  if (typeof message !== 'string') return message;
  // pino's own paths leave this text alone.
  return secrets?.readsText
    ? shownMessage(error, message, new Redaction(secrets))
    : withoutPasswords(message);
}

function mixedIn(
  given: Values,
  level: number,
  logger: object,
  { mixin, mixinMergeStrategy }: Layout,
): Values {
  if (mixin === undefined) return given;
  const own = given === NO_VALUES ? {} : given;
  try {
    const mixed = mixin(own, level, logger);
    return (
      (mixinMergeStrategy ? mixinMergeStrategy(own, mixed) : Object.assign(mixed ?? {}, own)) ?? NO_VALUES
    );
  } catch (error) {
    return { mixin: failed("a logger's mixin", error), ...copyOf(own) };
  }
}

/** What the scope, the domain and `addContext()` add to the line. Bindings and values win over it. */
function contextOf(state: State, shown: Values): Values {
  const { scope, context } = currentState();
  const { values } = complete(domainOf(state.family).context.merge(scope?.context ?? context));
  if (values === NO_VALUES) return values;
  const bound = boundContext(state).values;
  return Object.fromEntries(
    Object.entries(values).filter(([key]) => !Object.hasOwn(bound, key) && !Object.hasOwn(shown, key)),
  );
}

/** Writes the call's line, and reports the call if a try block or a dispatcher is there to take it. */
export function logLine(
  logger: object,
  state: State,
  output: Output,
  method: Method,
  args: readonly unknown[],
): void {
  const { shaping } = state;
  const { layout } = output;
  const { messageKey, errorKey } = layout;
  const first = args[0];
  const hasValues = isObject(first) && !isRenderable(first);
  const at = hasValues || first === undefined || (first === null && args.length > 1) ? 1 : 0;
  const given = hasValues
    ? withCleanError(lineValues(first as Values, errorKey), errorKey, shaping.secrets)
    : NO_VALUES;
  const mixed = mixedIn(given, method.value, logger, layout);
  const formatted = formattedValues(mixed, shaping);
  const shown = afterSerializers(formatted, shaping.serializers, errorKey);
  let message = lineMessage(args, at, shaping);
  if (message === undefined) message = errorText(given, layout, shaping);
  const serializer = message === undefined ? undefined : shaping.serializers.get(messageKey);
  // A record from a dispatcher of the type `logger` is a report already, and has its context in it.
  const isReport = hasValues && hasBrand(first, ON_RETURN);
  const line: Line = {
    logger,
    level: method.value,
    label: state.levels.labels[method.value] ?? method.name,
    secrets: shaping.secrets,
    redactsMessage: shaping.redactsMessage,
    bound: state.bound,
    context: isReport ? NO_VALUES : contextOf(state, shown),
    given,
    mixed,
    shown,
    message: serializer ? runSerializer(serializer, messageKey, message) : message,
  };
  if (isReport || !isWantedElsewhere(state, method)) return output.write(line);
  const words = args[at] == null ? [] : args.slice(at, at + 1 + placesIn(args[at]));
  const call = { words, values: shown, error: read(formatted, errorKey), messageKey, errorKey };
  reportCall(state, method, call, boundContext(state), output.hold(line));
}
