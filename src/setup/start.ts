import { announce } from '../dispatch/announce';
import type { BackendType } from '../dispatch/backend';
import { DEFAULT_DISPATCHER, hub, refresh } from '../dispatch/hub';
import { lastResort } from '../dispatch/last-resort';
import { defineTypes, prepare } from '../dispatch/types';
import { checkMode, type ModeName } from '../entry/modes';
import { shareTroubleHandler } from '../support/older-copies';
import { isFirst } from '../support/once';
import { platform } from '../support/platform';
import { shared } from '../support/shared';

function announceTrouble(what: string, error: unknown): void {
  if (isFirst(what)) announce('ALERT', `${what} threw`, error);
}

/** The console back-end opens nothing until it writes. */
function openDefault(): void {
  let mode: ModeName = 'NORMAL';
  try {
    mode = checkMode(platform.env('REASONLOG_MODE') || mode, 'REASONLOG_MODE');
  } catch (error) {
    lastResort(`warning: ${(error as Error).message}`);
  }
  hub.dispatchers = [
    prepare(DEFAULT_DISPATCHER, { type: 'console', mode }, `dispatcher "${DEFAULT_DISPATCHER}"`)(),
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
