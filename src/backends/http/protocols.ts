import type { BackendHost } from '../../dispatch/backend';
import type { Entry } from '../../entry/entry';
import { type Attributes, otelRecordOf, scalar } from '../../format/otel';
import { platform } from '../../support/platform';
import type { Values } from '../../value/values';

/** One report, ready to be put in a request. */
export interface HttpRecord {
  readonly text: string;
  /** OTLP groups records by this name. */
  readonly scope?: string;
}

/** How reports become a request, and what the server's answer says of them. */
export interface Protocol {
  readonly contentType: string;
  recordOf(entry: Entry, line: string): HttpRecord;
  bodyOf(records: readonly HttpRecord[]): string;
  /** How many records the server has rejected though it answered with success, and why. */
  rejectedIn?(answer: string): { count: number; why: string };
}

export function ndjson(host: BackendHost): Protocol {
  return {
    contentType: 'application/x-ndjson',
    // A text format may take several lines. A format function may mean to, as for Elasticsearch's bulk API.
    recordOf: (_, line) => ({ text: host.hasOwnFormat ? line : line.replace(/\n(?!$)/g, '\\n') }),
    bodyOf: (records) => records.map(({ text }) => text).join(''),
  };
}

function anyValue(value: Attributes[string]): object {
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { boolValue: value };
  return Number.isSafeInteger(value) ? { intValue: value } : { doubleValue: value };
}

function keyValues(attributes: Attributes): object[] {
  return Object.entries(attributes).map(([key, value]) => ({ key, value: anyValue(value) }));
}

/** The dispatcher's constant fields describe the sender, which OTLP calls the resource. It must have a name. */
function resourceOf(fields: Values = {}): string {
  const name = typeof fields.service === 'string' ? fields.service : platform.env('OTEL_SERVICE_NAME');
  const own = Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, scalar(value)]));
  return JSON.stringify({ attributes: keyValues({ 'service.name': name || 'unknown_service', ...own }) });
}

export function otlp(host: BackendHost): Protocol {
  let resource: string | undefined;
  return {
    contentType: 'application/json',
    recordOf(entry) {
      const { fields, ...data } = host.dataOf(entry);
      resource ??= resourceOf(fields);
      const { scope, severityNumber, severityText, body, attributes, span } = otelRecordOf(entry, data);
      const time = `${entry.time.getTime()}000000`;
      const record = {
        timeUnixNano: time,
        observedTimeUnixNano: time,
        severityNumber,
        severityText,
        body: anyValue(body),
        attributes: keyValues(attributes),
        ...(span && { traceId: span.traceId, spanId: span.spanId, flags: span.traceFlags }),
      };
      return { scope, text: JSON.stringify(record) };
    },
    bodyOf(records) {
      const byScope = new Map<string | undefined, string[]>();
      for (const { scope, text } of records) {
        if (!byScope.has(scope)) byScope.set(scope, []);
        byScope.get(scope)?.push(text);
      }
      const scopeLogs = [...byScope].map(
        ([name, texts]) => `{"scope":${JSON.stringify({ name })},"logRecords":[${texts.join()}]}`,
      );
      return `{"resourceLogs":[{"resource":${resource},"scopeLogs":[${scopeLogs.join()}]}]}`;
    },
    rejectedIn(answer) {
      try {
        const { rejectedLogRecords, errorMessage = '' } = JSON.parse(answer).partialSuccess;
        return { count: Number(rejectedLogRecords) || 0, why: String(errorMessage) };
      } catch {
        return { count: 0, why: '' }; // a full success has no `partialSuccess`, and may have no body
      }
    },
  };
}
