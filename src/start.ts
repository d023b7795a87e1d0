import { announce } from './dispatch/announce';
import { DEFAULT_DISPATCHER, hub, refresh } from './dispatch/hub';
import { lastResort } from './dispatch/last-resort';
import { isFirst } from './dispatch/once';
import { prepare } from './dispatch/types';
import { checkMode, type ModeName } from './entry/modes';
import { platform } from './support/platform';
import { shared } from './support/shared';
import { onTrouble } from './support/trouble';

/** Done by the first copy of the package that loads. The console back-end opens nothing until it writes. */
export function start(): void {
  shared('start', () => {
    onTrouble((what, error) => {
      if (isFirst(what)) announce('ALERT', `${what} threw`, error);
    });
    let mode: ModeName = 'NORMAL';
    try {
      mode = checkMode(platform.env('REASONLOG_MODE') || mode, 'REASONLOG_MODE');
    } catch (error) {
      lastResort(`warning: ${(error as Error).message}`);
    }
    hub.outlets = [
      prepare(DEFAULT_DISPATCHER, { type: 'console', mode }, `dispatcher "${DEFAULT_DISPATCHER}"`)(),
    ];
    refresh();
    return true;
  });
}
