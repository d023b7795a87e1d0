import { announce } from '../dispatch/announce';
import type { BackendType } from '../dispatch/backend';
import { DEFAULT_DISPATCHER, hub, refresh } from '../dispatch/hub';
import { defineTypes, prepare } from '../dispatch/types';
import { shareTroubleHandler } from '../support/older-copies';
import { isFirst } from '../support/once';
import { platform } from '../support/platform';
import { shared } from '../support/shared';

function announceTrouble(what: string, error: unknown): void {
  if (isFirst(what)) announce('ALERT', `${what} threw`, error);
}

/** The console back-end opens nothing until it writes. */
function openDefault(): void {
  hub.dispatchers = [
    prepare(DEFAULT_DISPATCHER, { type: 'console' }, `dispatcher "${DEFAULT_DISPATCHER}"`)(),
  ];
  refresh();
}

/** What each entry point does as it loads. Only the first installed copy opens the dispatcher `default`. */
export function start(consoleType: BackendType): void {
  defineTypes({ console: () => consoleType });
  platform.announceTrouble = announceTrouble;
  shareTroubleHandler(announceTrouble);
  shared('start', () => {
    openDefault();
    return true;
  });
}
