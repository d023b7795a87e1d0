import type { BackendType } from '../../dispatch/backend';
import { flag, oneOf } from '../../support/check';
import { checkHeaders, checkUrl, Endpoint } from './endpoint';
import { Outbox } from './outbox';
import { watchPage } from './page';
import { ndjson, otlp } from './protocols';

/** The options of the `http` type. */
export interface HttpOptions {
  /**
   * Where batches are posted. A user and password in it are sent as Basic authentication. In a page it may be
   * relative. With `otlp`, a URL without a path gets `/v1/logs`.
   */
  url: string | URL | undefined;
  /** Headers for each request, such as `authorization`. One that is `undefined` is left out. Default: none. */
  headers?: Readonly<Record<string, string | undefined>>;
  /** `ndjson` is one record a line, in `format`. `otlp` is OpenTelemetry's OTLP/HTTP with JSON. Default `ndjson`. */
  protocol?: 'ndjson' | 'otlp';
  /** Whether requests are compressed with gzip. Default `true`. */
  compress?: boolean;
}

const OPTIONS = { url: checkUrl, headers: checkHeaders, protocol: oneOf(['ndjson', 'otlp']), compress: flag };

export const httpType: BackendType<typeof OPTIONS> = {
  options: OPTIONS,
  defaults: { format: 'json' },
  inapplicable: ({ protocol }) => (protocol === 'otlp' ? ['format', 'formatReason', 'time'] : []),
  factory({ url: given, headers = {}, protocol: name, compress = true }, dispatcher, host) {
    if (typeof fetch !== 'function') throw new TypeError(`${host.where}: this runtime has no fetch()`);
    const url = checkUrl(given, `${host.where}.url`);
    if (name === 'otlp' && url.pathname === '/') url.pathname = '/v1/logs';
    const protocol = name === 'otlp' ? otlp(host) : ndjson(host);
    const outbox = new Outbox(new Endpoint({ url, headers, protocol, compress, dispatcher }), host);
    const page = watchPage(() => outbox.sendBeforeLeaving());
    host.declare({ confirms: true, sendsInBatches: true, reads: name === 'otlp' ? 'entry' : 'line' });
    return {
      write(entry, line) {
        outbox.add(protocol.recordOf(entry, line));
        page?.noteReport();
      },
      flush: () => outbox.flush(),
      close() {
        page?.stop();
        outbox.close();
      },
    };
  },
};
