// The SDK drops records in silence, when a processor is full and when an export fails, and its public API shows
// neither. So this file looks at its private members. Where they are not as expected, it sees nothing.

interface Result {
  /** 0 is success. */
  readonly code: number;
  readonly error?: unknown;
}

interface Exporter {
  export(records: readonly { hrTime?: object }[], done: (result: Result) => void): void;
  readonly _delegate?: { _promiseQueue?: { _concurrencyLimit?: number; _sendingPromises?: unknown[] } };
}

interface Processor {
  readonly _exporter?: Exporter;
  readonly _maxQueueSize?: number;
  readonly _flushing?: boolean;
  readonly _finishedLogRecords?: unknown[];
}

/** What can be seen of the processors of one provider. */
export class Processors {
  readonly #all: readonly Processor[];
  readonly #exports = new Set<Promise<void>>();

  /** `exported` gets each record's `hrTime`, which is the very array that it was emitted with. */
  constructor(provider: object, exported: (time: object, error: unknown) => void) {
    const found = (provider as { _sharedState?: { processors?: unknown } })._sharedState?.processors;
    this.#all = Array.isArray(found) ? found : [];
    for (const exporter of new Set(this.#all.map((processor) => processor._exporter))) {
      if (typeof exporter?.export === 'function') this.#watch(exporter, exported);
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
    return this.#all.some(({ _maxQueueSize: size, _finishedLogRecords: queue, _exporter: exporter }) => {
      if (size !== undefined) return (queue?.length ?? 0) >= size;
      const requests = exporter?._delegate?._promiseQueue;
      return (requests?._sendingPromises?.length ?? 0) >= (requests?._concurrencyLimit ?? Infinity);
    });
  }

  /** A flush that meets another returns at once, with nothing done. */
  get areFlushing(): boolean {
    return this.#all.some((processor) => processor._flushing);
  }

  /** Settles when the exports under way have ended, which not every processor's flush waits for. */
  exported(): Promise<unknown> {
    return Promise.all(this.#exports);
  }

  #watch(exporter: Exporter, exported: (time: object, error: unknown) => void): void {
    const original = exporter.export.bind(exporter);
    exporter.export = (records, done): void => {
      let end = (): void => undefined;
      const ended = new Promise<void>((resolve) => (end = resolve));
      const tell = ({ code, error }: Result): void => {
        const failure = code === 0 ? undefined : (error ?? new Error('the export failed'));
        for (const { hrTime } of records) if (hrTime) exported(hrTime, failure);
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
