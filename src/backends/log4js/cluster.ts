// In a worker of a cluster or of pm2, log4js makes no appenders. It sends each event to the primary, where
// nothing may be listening, and hears nothing back.
import cluster from 'node:cluster';
import type { Configuration } from 'log4js';
import { announce } from '../../dispatch/announce';
import { findDispatcher } from '../../dispatch/swap';
import { isPm2Worker } from '../../node/pm2';
import type { Copy } from './copy';

/** Holds the pid of a primary whose log4js listens. Its workers inherit it. */
const MARK = 'REASONLOG_LOG4JS_PRIMARY';

export function markPrimary(): void {
  if (cluster.isPrimary && cluster.listenerCount('message') > 0) process.env[MARK] = String(process.pid);
}

const isHeard = (): boolean => process.env[MARK] === String(process.ppid);

/** A worker writes by itself, unless its primary is known to do so, or the configuration has chosen. */
export function forThisProcess(config: Configuration): Configuration {
  const hasChosen = config.pm2 === true || config.disableClustering !== undefined;
  return cluster.isWorker && !hasChosen && !isHeard() ? { ...config, disableClustering: true } : config;
}

/** Whether events go to another process that may not be listening. Throws if they cannot even leave. */
export function isUnheard(copy: Copy): boolean {
  if (!cluster.isWorker || !copy.sendsToPrimary) return false;
  if (!process.connected)
    throw new Error('log4js writes through the primary, and this worker is disconnected');
  return !isHeard();
}

/** No alert, since all is well if the application has configured log4js in the primary too. */
export function warnUnheard(name: string): void {
  const doubt = `dispatcher "${name}" cannot know that its reports arrive: log4js sends them to the primary`;
  const advice = isPm2Worker()
    ? 'under pm2 set disableClustering, or pm2 with pm2-intercom running'
    : 'open a log4js dispatcher there before it forks, or set disableClustering';
  announce('WARNING', `${doubt}; ${advice}`, undefined, findDispatcher(name));
}
