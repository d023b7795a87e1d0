import { type CallbackOptions, callbackType } from './backends/callback';
import type { Dispatcher } from './dispatch/dispatcher';
import { type Dispatchers, registry } from './dispatch/registry';
import { defineTypes } from './dispatch/types';

defineTypes({ callback: () => callbackType });

type BuiltIn = {
  callback: { options: CallbackOptions; dispatcher: Dispatcher };
};

/** Decides where reports go. All installed copies of the package share these. */
export const dispatchers = registry as unknown as Dispatchers<BuiltIn>;

export * from './api';
