import type { Readable } from 'node:stream';
import { isThenable } from '../../src/support/wait';
import { send } from './answer';
import type { Exchange } from './exchange';
import { answerThrown, type FatalHandler } from './failure';
import { toAnswer } from './result';
import { ownVerdict } from './thrown';

async function fail(c: Exchange, thrown: unknown, fatalHandlers: readonly FatalHandler[]): Promise<void> {
  try {
    const answer = await answerThrown(c, thrown, { fatalHandlers, pending: c.res, verdictOn: ownVerdict });
    if (answer) await send(c.res, answer);
  } catch (error) {
    c.logThrown(error);
    c.res.destroy();
  }
}

function succeed(c: Exchange, result: unknown): Promise<void> | undefined {
  // pipe() and pipeline() return the response, also where they have yet to start writing.
  return c.isAnswered || result === c.res ? undefined : send(c.res, toAnswer(c, result));
}

/** Answers with what `work` returns or throws. A handler that returns no promise is served without one. */
export function serve(c: Exchange, work: () => unknown, fatalHandlers: readonly FatalHandler[]): void {
  let sources: Readable[] | undefined;
  const failed = (thrown: unknown): void => {
    for (const source of sources ?? []) source.unpipe?.(c.res);
    void c.resume(() => fail(c, thrown, fatalHandlers));
  };
  // A test's stand-in for a response may be no emitter.
  c.res.on?.('pipe', (source) => {
    (sources ??= []).push(source);
    // After a bare pipe(), nobody listens for the source's error, and it would end the process.
    source.prependListener('error', (error) => source.listenerCount('error') === 1 && failed(error));
  });
  try {
    const result = work();
    const sent = isThenable(result)
      ? Promise.resolve(result).then((value) => succeed(c, value))
      : succeed(c, result);
    sent?.catch(failed);
  } catch (thrown) {
    failed(thrown);
  }
}
