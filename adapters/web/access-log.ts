import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Reason } from '../../src/index';
import { NO_SESSION, report } from './own';

interface Request {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly path: string;
  readonly requestId: string;
}

/** Reports the request when it ends. The query is left out, since it often holds secrets. */
export function logAccess({ req, res, path, requestId }: Request, reason: Reason): void {
  const start = performance.now();
  const address = req.socket.remoteAddress;
  res.once('close', () => {
    const status = res.writableFinished ? res.statusCode : 'aborted';
    const values = {
      method: req.method,
      path,
      status,
      ms: Math.round((performance.now() - start) * 10) / 10,
      address,
    };
    const options = { tags: ['access', NO_SESSION], context: { requestId }, isFatal: false };
    report.log(reason, '{method} {path} {status} {ms} ms', values, options);
  });
}
