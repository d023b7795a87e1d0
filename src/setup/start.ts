import { announce } from '../dispatch/announce';
import type { BackendHost, BackendType } from '../dispatch/backend';
import { defineTypes } from '../dispatch/built-in';
import { debuggedDomains, modeFromEnvironment } from '../dispatch/environment';
import { DEFAULT_DISPATCHER, hub, refresh } from '../dispatch/hub';
import { OpenDispatcher } from '../dispatch/open-dispatcher';
import { isFirst } from '../support/once';
import { firstCopy, platform } from '../support/platform';
import { shared } from '../support/shared';
import { USUAL_SECRETS } from '../value/secrets';

function announceTrouble(what: string, error: unknown): void {
  if (isFirst(what)) announce('ALERT', `${what} threw`, error);
}

/** Without options there is nothing to check, so a page that opens no dispatcher carries no checks and formats. */
function openDefault(consoleType: BackendType): void {
  const settings = { mode: modeFromEnvironment(), isDebugged: debuggedDomains() };
  hub.dispatchers = [
    new OpenDispatcher(DEFAULT_DISPATCHER, 'console', settings, `dispatcher "${DEFAULT_DISPATCHER}"`, {
      secrets: USUAL_SECRETS,
      // A console writes lines, and never asks for `dataOf()`. It opens nothing until it writes.
      createBackend: (dispatcher, host) => consoleType.factory({}, dispatcher, host as BackendHost),
    }),
  ];
  refresh();
}

/** What each entry point does as it loads. Only the first installed copy opens the dispatcher `default`. */
export function start(consoleType: BackendType): void {
  defineTypes({ console: () => consoleType });
  platform.announceTrouble = announceTrouble;
  firstCopy.current ??= announceTrouble;
  shared('start', () => {
    openDefault(consoleType);
    return true;
  });
}
