// pm2 starts a file of its own, which loads the application's.

/** Its variables alone do not tell: the application's children inherit them. */
function isContained(): boolean {
  return (
    /[\\/]ProcessContainer\w*\.js$/.test(process.argv[1] ?? '') && process.env.pm_exec_path !== undefined
  );
}

/** The application's main file, if it has one. */
export function mainFile(): string | undefined {
  return isContained() ? process.env.pm_exec_path : process.argv[1];
}

/** Whether this is an instance of pm2's cluster mode, whose primary is pm2's daemon. */
export function isPm2Worker(): boolean {
  return isContained() && process.env.exec_mode === 'cluster_mode';
}

/** Whether pm2 has replaced the stream's `write` with one that writes to a file later, and then calls back. */
export function isPm2Log(fd: 1 | 2): boolean {
  if (!isPm2Worker()) return false;
  const file = process.env[fd === 1 ? 'pm_out_log_path' : 'pm_err_log_path'] ?? 'NULL';
  return !['NULL', '/dev/null', '\\\\.\\NUL'].includes(file);
}
