import { checkNames, malformed } from '../own';

/** What a request may hold. */
export interface Limits {
  /** Bytes in a body, as sent and as unpacked. Default 1 MB (1,048,576). */
  body: number;
  /** Levels of nesting in its data. Default 32. */
  depth: number;
  /** Fields in a form or a query. Default 1,000. */
  parameters: number;
  /** Aliases in YAML, and references in Data::Dumper. Default 100. */
  aliases: number;
}

export const DEFAULT_LIMITS: Limits = { body: 1024 * 1024, depth: 32, parameters: 1_000, aliases: 100 };

export function checkLimits(limits: Partial<Limits>, where: string): void {
  const isRight = (limit: number): boolean => Number.isInteger(limit) && limit >= 0;
  if (typeof limits !== 'object' || limits === null || !Object.values(limits).every(isRight))
    throw new TypeError(`${where}: limits takes an object of whole numbers, such as { body: 1000 }`);
  checkNames(limits, Object.keys(DEFAULT_LIMITS), `${where}: limits`);
}

export function tooDeep({ depth }: Limits): Error {
  return malformed(`the data is nested more than ${depth} deep`);
}

export function checkDepth(data: unknown, limits: Limits, depth = 1): void {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return;
  if (depth > limits.depth) throw tooDeep(limits);
  for (const member of Object.values(data)) checkDepth(member, limits, depth + 1);
}
