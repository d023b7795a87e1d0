/** Called before each fatal report is thrown. On Node that starts the watch for uncaught ones. */
export const fatalReports = { onThrow: (): void => undefined };
