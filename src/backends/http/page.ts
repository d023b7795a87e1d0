// A page may be closed at any moment once it is hidden, and gets no more turns of the event loop then.
import { platform } from '../../support/platform';

interface Target {
  addEventListener(event: string, listener: () => void): void;
  removeEventListener(event: string, listener: () => void): void;
}

const window = globalThis as unknown as Target & { document?: Target & { visibilityState: string } };

export function isPage(): boolean {
  return window.document !== undefined;
}

export interface PageWatch {
  /** To be called for each report: the application's own listeners may run after ours, and report too. */
  noteReport(): void;
  stop(): void;
}

/** Calls `send` when the page is hidden or closed. Outside a page it does nothing. */
export function watchPage(send: () => void): PageWatch | undefined {
  const { document } = window;
  if (!document) return undefined;
  let isLeaving = false;
  const leave = (): void => {
    isLeaving = true;
    platform.after(100, () => (isLeaving = false));
    send();
  };
  const onVisibility = (): void => {
    if (document.visibilityState === 'hidden') leave();
  };
  window.addEventListener('pagehide', leave);
  document.addEventListener('visibilitychange', onVisibility);
  return {
    noteReport() {
      if (isLeaving) queueMicrotask(send);
    },
    stop() {
      window.removeEventListener('pagehide', leave);
      document.removeEventListener('visibilitychange', onVisibility);
    },
  };
}
