// The formats that have values and context at the top of the line: pino's, and logfmt once its pairs are read.
import { type Location, parseStack } from '../../../entry/locations';
import { LEVELS, PINO_LEVELS } from '../../../format/levels';
import { DEFAULT_DOMAIN } from '../../../message/ambient';
import { NO_VALUES, type Values } from '../../../value/values';
import { type Stored, stringOrNone, without } from '../stored';
import { detailsOf, isReason, isTagList, millisecondsOf, reasonOfLevel } from './common';

/** An application's own number counts as the level below it. */
function levelNameOf(level: unknown): string | undefined {
  if (typeof level !== 'number') return stringOrNone(level)?.toLowerCase();
  return Object.entries(PINO_LEVELS).findLast(([, number]) => number <= level)?.[0] ?? 'trace';
}

function locationOf(caller: unknown): Location | undefined {
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?$/.exec(stringOrNone(caller) ?? '') ?? [];
  return file === undefined
    ? undefined
    : { file, line: Number(line), column: column ? Number(column) : undefined };
}

export function readFlat(line: Values, domainKey: string): Stored | undefined {
  const levelName = levelNameOf(line.level);
  const usual = reasonOfLevel(levelName);
  const milliseconds = millisecondsOf(line.time);
  const msgKey = ['msg', 'message'].find((key) => typeof line[key] === 'string');
  if (usual === undefined || (milliseconds === undefined && msgKey === undefined)) return undefined;

  // The application may have used any of these names for a value, so each counts only in the form that we write.
  const reason = isReason(line.reason) && LEVELS[line.reason] === levelName ? line.reason : undefined;
  const tags = isTagList(line.tags) ? line.tags : undefined;
  const location = locationOf(line.caller);
  const stack = stringOrNone(line.stack)?.startsWith(`${reason ?? usual}\n`)
    ? parseStack(line.stack)
    : undefined;
  const domain = stringOrNone(line[domainKey]);
  const known = Object.entries({
    [domainKey]: domain,
    time: milliseconds,
    reason,
    tags,
    caller: location,
    stack,
  });
  const [details, detailKeys] = detailsOf(line);
  const own = [
    ...['level', 'pid', 'hostname', 'err', msgKey].filter((key) => key !== undefined),
    ...known.filter(([, value]) => value !== undefined).map(([key]) => key),
    ...detailKeys,
  ];
  return {
    milliseconds,
    reason: reason ?? usual,
    levelName: reason ? undefined : levelName,
    msg: msgKey ? (line[msgKey] as string) : '',
    domain: domain ?? DEFAULT_DOMAIN,
    ...details,
    tags: tags ?? [],
    values: without(line, own),
    context: NO_VALUES,
    fields: NO_VALUES,
    err: line.err,
    location,
    stack,
    line,
  };
}
