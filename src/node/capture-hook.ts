// What the sources of `capture()` have in common.
import { hub } from '../dispatch/hub';
import { currentState } from '../entry/async-state';
import { defaultOrigin } from '../entry/origin';
import { bitOf, type Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { Message, NO_EXTRAS } from '../message/message';
import { isNeeded, sendQuietly } from '../report/send';
import { NO_VALUES } from '../value/values';

export type Undo = () => void;

/** What a back-end prints is output already; as a report it would come round again. */
export function isOwnOutput(): boolean {
  return hub.writing > 0 || currentState().muted !== undefined;
}

export function literal(text: string): Message {
  return new Message('literal', text, NO_VALUES, DEFAULT_DOMAIN, NO_EXTRAS);
}

/** Reports other people's text, which is not for a visitor. The message is made only if something takes it. */
export function reportCaptured(reason: Reason, tag: string, make: () => Message): void {
  const [origin, bit] = [defaultOrigin(), bitOf(reason)];
  if (!isNeeded(origin.gate, currentState(), bit)) return;
  const message = make();
  sendQuietly(origin, reason, bit, reportCaptured, message.copy(message.values, { tags: [tag] }));
}
