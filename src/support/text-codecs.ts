import { platform } from './platform';

/** From Node's module where there is one: jest's jsdom environment has neither as a global. */
export const { TextDecoder, TextEncoder } = (platform.process?.getBuiltinModule?.('node:util') ??
  globalThis) as Pick<typeof globalThis, 'TextDecoder' | 'TextEncoder'>;
