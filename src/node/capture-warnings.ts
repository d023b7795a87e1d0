import { DEFAULT_DOMAIN } from '../message/ambient';
import { Message, NO_EXTRAS } from '../message/message';
import { isError, read } from '../value/values';
import { reportCaptured, type Undo } from './capture-hook';
import { flagValues } from './flags';

/** Node prints warnings from a listener of its own. An application's may well have the same name. */
function isNodesPrinter(listener: (warning: Error) => void): boolean {
  return listener.name === 'onWarning' && String(listener).includes('traceProcessWarnings');
}

function isTraced(name: unknown): boolean {
  const { traceProcessWarnings } = process as { traceProcessWarnings?: boolean };
  return traceProcessWarnings || (name === 'DeprecationWarning' && process.traceDeprecation);
}

function framesOf(warning: Error): string {
  return /(\n +at .*)+$/.exec(String(read(warning, 'stack')))?.[0] ?? '';
}

/** Reports the warnings that Node would have printed, in its place. */
export function captureWarnings(): Undo {
  const printer = process.listeners('warning').find(isNodesPrinter);
  // There is none under --no-warnings or NODE_NO_WARNINGS, or when the application has taken it away.
  if (!printer) return () => undefined;
  const disabled = new Set<unknown>(flagValues('--disable-warning'));
  const isRedirected = flagValues('--redirect-warnings').length > 0 || !!process.env.NODE_REDIRECT_WARNINGS;

  const listener = (warning: Error): void => {
    if (!isError(warning)) return;
    const [name, code, detail] = ['name', 'code', 'detail'].map((key) => read(warning, key));
    if (disabled.has(name) || disabled.has(code)) return;
    if (name === 'DeprecationWarning' && process.noDeprecation) return;
    if (isRedirected) printer(warning);
    const text = warning.message + (isTraced(name) ? framesOf(warning) : '');
    const values = { name, text, code, detail };
    reportCaptured(
      'WARNING',
      'process',
      () => new Message('template', '{name}: {text}', values, DEFAULT_DOMAIN, NO_EXTRAS),
    );
  };
  process.off('warning', printer).prependListener('warning', listener);
  return () => {
    if (process.listeners('warning').includes(listener))
      process.off('warning', listener).prependListener('warning', printer);
  };
}
