import type { Entry } from '../entry/entry';
import { type Mask, rankOf, REASONS } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { shared } from '../support/shared';
import type { Filter } from './dispatcher';
import { noteUnknownName } from './once';
import type { OpenDispatcher } from './open-dispatcher';

/** What a dispatcher wants of one domain's reports. */
export interface Wants {
  readonly needs: Mask;
  readonly location: Mask;
  readonly stack: Mask;
  /** Whether it, or application code that it calls, may hold on to an entry. */
  readonly keeps: boolean;
}

/** All that a report of one domain needs to know about the dispatchers, worked out when they change. */
export interface Gate {
  readonly domain: string;
  /** What a logger's own level asks for. Dispatchers that only have a mode take that too. */
  readonly asked?: Mask;
  /** What anything at all might take: the one check that a disabled call makes. */
  open: Mask;
  needs: Mask;
  location: Mask;
  stack: Mask;
  keeps: Mask;
  /** The dispatchers for each reason, by its place in `REASONS`. */
  routes: readonly (readonly OpenDispatcher[])[];
}

export const DEFAULT_DISPATCHER = 'default';

export const hub = shared('hub', () => ({
  outlets: [] as readonly OpenDispatcher[],
  filters: new Set<{ readonly filter: Filter; readonly names: readonly string[] }>(),
  gates: new Map<string, Gate>(),
  closing: new Map<OpenDispatcher, Promise<void>>(),
  /** How many open try blocks there are for each set of wanted reasons. */
  blocks: new Map<Mask, number>(),
  /** What a scope's listener has ever wanted: nothing tells us when a scope's last work has ended. */
  listened: 0,
  /** What blocks and listeners want, as the gates have it now. */
  stations: 0,
  /** How many dispatchers are in the middle of a write. */
  writing: 0,
}));

function plan(gate: Gate): void {
  const wants = hub.outlets.map((dispatcher) => ({
    dispatcher,
    ...dispatcher.wants(gate.domain, gate.asked),
  }));
  const union = (pick: (one: Wants) => Mask): Mask =>
    wants.reduce((mask, one) => mask | (pick(one) & one.needs), 0);
  gate.needs = union((one) => one.needs);
  gate.location = union((one) => one.location);
  gate.stack = union((one) => one.stack);
  gate.keeps = union((one) => (one.keeps ? one.needs : 0));
  gate.routes = REASONS.map((_, rank) =>
    wants.filter((one) => one.needs & (1 << rank)).map((one) => one.dispatcher),
  );
}

function openGates(): void {
  let any = 0;
  for (const gate of hub.gates.values()) any |= gate.open = gate.needs | hub.stations;
  // The top-level reporter may be given a Message of any domain.
  const top = hub.gates.get(DEFAULT_DOMAIN);
  if (top) top.open = any;
}

/** To be called after any change to the dispatchers or filters. */
export function refresh(): void {
  for (const dispatcher of hub.outlets) {
    const own = [...hub.filters].filter(({ names }) => names.length === 0 || names.includes(dispatcher.name));
    dispatcher.setFilters(own.map(({ filter }) => filter));
  }
  for (const gate of hub.gates.values()) plan(gate);
  openGates();
}

export function gateOf(domain: string, asked: Mask = 0): Gate {
  const key = asked === 0 ? domain : `${domain}\0${asked}`;
  let gate = hub.gates.get(key);
  if (!gate) {
    gate = { domain, asked, open: 0, needs: 0, location: 0, stack: 0, keeps: 0, routes: [] };
    hub.gates.set(key, gate);
    plan(gate);
    openGates();
  }
  return gate;
}

const BELOW_NOTICE = (1 << REASONS.indexOf('NOTICE')) - 1;

function regate(): void {
  let wanted = hub.listened;
  for (const [mask, count] of hub.blocks) if (count > 0) wanted |= mask;
  hub.stations = wanted;
  openGates();
}

export function countBlock(wanted: Mask, change: 1 | -1): void {
  const count = (hub.blocks.get(wanted) ?? 0) + change;
  hub.blocks.set(wanted, count);
  // The gates stay open for NOTICE and up after a block: a wider gate costs a little time, never a wrong
  // result, and the usual block then comes and goes without touching them.
  if (change === 1 ? wanted & ~hub.stations : count === 0 && wanted & BELOW_NOTICE) regate();
}

export function listenFor(wanted: Mask): void {
  hub.listened |= wanted;
  if (wanted & ~hub.stations) regate();
}

/** Hands a report to each dispatcher that takes it and has not had it. */
export function deliver(entry: Entry, gate: Gate, muted: readonly object[] | undefined): void {
  const { bit, to } = entry;
  if (gate.keeps & bit) entry.keep();
  const { trail } = entry;
  const takers = gate.routes[rankOf(bit)] as readonly OpenDispatcher[];
  for (let index = 0; index < takers.length; index++) {
    const dispatcher = takers[index] as OpenDispatcher;
    if (to !== undefined && !to.includes(dispatcher.name)) continue;
    if (muted !== undefined && muted.includes(dispatcher)) continue;
    if (trail === undefined || trail.isNewTo(dispatcher, bit)) dispatcher.take(entry, gate.asked);
  }
  if (to === undefined) return;
  const names = hub.outlets.map((dispatcher) => dispatcher.name);
  for (const name of to) if (!names.includes(name)) noteUnknownName(name, names);
}
