// systemd reads `<3>` at the start of a line as the line's syslog priority, and does not store it as text.
import type { Reason } from '../entry/reasons';
import type { Format } from './fields';

/** FAILURE is 1 (alert) and not 0 (emerg), which journald would broadcast to every terminal of the machine. */
const PRIORITIES: Readonly<Record<Reason, number>> = {
  TRACE: 7,
  ASSERT: 7,
  INFO: 6,
  NOTICE: 5,
  WARNING: 4,
  MISTAKE: 4,
  ERROR: 3,
  FAULT: 3,
  ALERT: 1,
  FAILURE: 1,
  PANIC: 2,
};

/** Marks every line of a record, since the journal stores each line as an entry of its own. */
export function withPriorities(format: Format): Format {
  return (entry, detail) => {
    const mark = `<${PRIORITIES[entry.reason]}>`;
    return mark + format(entry, detail).replace(/\n(?!$)/g, `\n${mark}`);
  };
}
