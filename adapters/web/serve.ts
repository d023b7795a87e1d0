import type { Readable } from 'node:stream';
import { isThenable } from '../../src/setup/for-adapters';
import { answerThrown } from '../http/failure';
import { toAnswer } from '../http/result';
import { ownVerdict } from '../http/thrown';
import type { NodeExchange } from '../node/exchange';
import type { FatalHandler } from '../node/options';
import { send } from '../node/send';

async function fail(
  exchange: NodeExchange,
  thrown: unknown,
  fatalHandlers: readonly FatalHandler[],
): Promise<void> {
  try {
    const host = exchange.hostWith({ fatalHandlers, pending: exchange.res, verdictOn: ownVerdict });
    const answer = await answerThrown(exchange, thrown, host);
    if (answer) await send(exchange.res, answer);
  } catch (error) {
    exchange.logThrown(error);
    exchange.res.destroy();
  }
}

function succeed(exchange: NodeExchange, result: unknown): Promise<void> | undefined {
  // pipe() and pipeline() return the response, also where they have yet to start writing.
  return exchange.isAnswered || result === exchange.res
    ? undefined
    : send(exchange.res, toAnswer(exchange, result));
}

/** Answers with what `work` returns or throws. A handler that returns no promise is served without one. */
export function serve(
  exchange: NodeExchange,
  work: () => unknown,
  fatalHandlers: readonly FatalHandler[],
): void {
  let sources: Readable[] | undefined;
  const failed = (thrown: unknown): void => {
    for (const source of sources ?? []) source.unpipe?.(exchange.res);
    void exchange.resume(() => fail(exchange, thrown, fatalHandlers));
  };
  // A test's stand-in for a response may be no emitter.
  exchange.res.on?.('pipe', (source) => {
    (sources ??= []).push(source);
    // After a bare pipe(), nobody listens for the source's error, and it would end the process.
    source.prependListener('error', (error) => source.listenerCount('error') === 1 && failed(error));
  });
  try {
    const result = work();
    const sent = isThenable(result)
      ? Promise.resolve(result).then((value) => succeed(exchange, value))
      : succeed(exchange, result);
    sent?.catch(failed);
  } catch (thrown) {
    failed(thrown);
  }
}
