// systemd reads `<3>` at the start of a line as the line's syslog priority, and does not store it as text.
import type { Format } from './fields';
import { SYSLOG_PRIORITIES } from './levels';

/** FAILURE is alert and not emerg, which journald would broadcast to every terminal of the machine. */
const PRIORITIES = { ...SYSLOG_PRIORITIES, FAILURE: SYSLOG_PRIORITIES.ALERT };

/** Marks every line of a record, since the journal stores each line as an entry of its own. */
export function withPriorities(format: Format): Format {
  return (entry, detail) => {
    const mark = `<${PRIORITIES[entry.reason]}>`;
    return mark + format(entry, detail).replace(/\n(?!$)/g, `\n${mark}`);
  };
}
