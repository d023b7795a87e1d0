// The SDK drops records in silence, when a processor is full and when an export fails, and its public API shows
// neither. So this file, and no other, looks at its private members. Where they are not as expected it sees nothing,
// and a record counts as written once it has been handed over and the provider has flushed.

interface Result {
  /** 0 is success. */
  readonly code: number;
  readonly error?: unknown;
}

/** The requests that an OTLP exporter has under way. It refuses a record when they reach the limit. */
interface Requests {
  readonly _concurrencyLimit?: number;
  readonly _sendingPromises?: unknown[];
}

/** Early versions keep their requests themselves, and later ones in a delegate. */
interface Exporter extends Requests {
  export(records: readonly { hrTime?: object }[], done: (result: Result) => void): void;
  readonly _delegate?: { _promiseQueue?: Requests };
}

interface Processor {
  readonly _exporter?: Exporter;
  // A batch processor has these three.
  readonly _maxQueueSize?: number;
  readonly _flushing?: boolean;
  readonly _finishedLogRecords?: unknown[];
  /** The records that a simple processor holds until the resource has been detected. */
  readonly _unresolvedExports?: Set<unknown>;
}

interface SdkProvider {
  readonly _sharedState?: { registeredLogRecordProcessors?: unknown };
}

/** Gets a record's `hrTime`, which is the very array that it was emitted with, and the error if its export failed. */
type OnExported = (time: object, error: unknown) => void;

function isFull(processor: Processor): boolean {
  const { _maxQueueSize: size, _finishedLogRecords: queue, _exporter: exporter } = processor;
  if (size !== undefined) return (queue?.length ?? 0) >= size;
  const requests = exporter?._delegate?._promiseQueue ?? exporter;
  const count = (requests?._sendingPromises?.length ?? 0) + (processor._unresolvedExports?.size ?? 0);
  return count >= (requests?._concurrencyLimit ?? Infinity);
}

/** What can be seen of the processors of one provider. */
export class Processors {
  readonly #provider: SdkProvider;
  readonly #onExported: OnExported;
  readonly #watched = new Set<Exporter>();
  readonly #exports = new Set<Promise<void>>();
  #all: readonly Processor[] = [];

  constructor(provider: object, onExported: OnExported) {
    this.#provider = provider;
    this.#onExported = onExported;
  }

  /** Finds the processors. Early versions of the SDK can be given more at any time. */
  look(): void {
    const found = this.#provider._sharedState?.registeredLogRecordProcessors;
    this.#all = Array.isArray(found) ? found : [];
    for (const { _exporter: exporter } of this.#all) {
      if (typeof exporter?.export === 'function' && !this.#watched.has(exporter)) this.#watch(exporter);
    }
  }

  get count(): number {
    return this.#all.length;
  }

  /** Whether every record passes an exporter that is watched. */
  get areVisible(): boolean {
    return this.count > 0 && this.#all.every((processor) => processor._exporter !== undefined);
  }

  /** Whether one of them would drop another record. */
  get areFull(): boolean {
    return this.#all.some(isFull);
  }

  /** A flush that meets another returns at once, with nothing done. */
  get areFlushing(): boolean {
    return this.#all.some((processor) => processor._flushing);
  }

  /** Settles when the exports under way have ended, which not every processor's flush waits for. */
  exported(): Promise<unknown> {
    return Promise.all(this.#exports);
  }

  #watch(exporter: Exporter): void {
    this.#watched.add(exporter);
    const original = exporter.export.bind(exporter);
    exporter.export = (records, done): void => {
      let end = (): void => undefined;
      const ended = new Promise<void>((resolve) => (end = resolve));
      const tell = ({ code, error }: Result): void => {
        const failure = code === 0 ? undefined : (error ?? new Error('the export failed'));
        for (const { hrTime } of records) if (hrTime) this.#onExported(hrTime, failure);
        this.#exports.delete(ended);
        end();
      };
      this.#exports.add(ended);
      try {
        original(records, (result) => {
          tell(result);
          done(result);
        });
      } catch (error) {
        tell({ code: 1, error });
        throw error;
      }
    };
  }
}
