// Which dispatchers a report goes to.
import { DEFAULT_DOMAIN } from '../message/ambient';
import { lazy } from '../support/lazy';
import { LIMITS } from '../support/limits';
import { LOGGER_LEVEL, sharedMembers } from '../support/older-copies';
import type { Entry } from './entry';
import { REASONS, type ReasonSet } from './reasons';

/** What a dispatcher wants of one domain's reports. */
export interface Wants {
  readonly needs: ReasonSet;
  readonly location: ReasonSet;
  readonly stack: ReasonSet;
  /** Whether it, or application code that it calls, may hold on to an entry. */
  readonly keeps: boolean;
}

/** A dispatcher, as a report on its way sees it. */
export interface Taker {
  readonly type: string;
  readonly name: string;
  wants(domain: string, loggerLevel?: ReasonSet): Wants;
  take(entry: Entry, loggerLevel?: ReasonSet): void;
}

/** All that a report of one domain needs to know about the dispatchers, worked out when they change. */
export interface Gate {
  readonly domain: string;
  /** What a logger's own level asks for. Dispatchers that only have a mode take that too. */
  readonly [LOGGER_LEVEL]?: ReasonSet;
  /** What anything at all might take: the one check that a disabled call makes. */
  open: ReasonSet;
  needs: ReasonSet;
  location: ReasonSet;
  stack: ReasonSet;
  keeps: ReasonSet;
  /** The dispatchers for each reason, by its place in `REASONS`. */
  routes: readonly (readonly Taker[])[];
}

const routing = sharedMembers('hub', {
  dispatchers: [] as readonly Taker[],
  gates: new Map<string, Gate>(),
  /** The gates that came when `gates` was full, as with a logger for each job. Each goes when nobody holds it. */
  passingGates: new Map<string, WeakRef<Gate>>(),
  /** How many open try blocks there are for each set of wanted reasons. */
  blocks: new Map<ReasonSet, number>(),
  /** What a scope's listener has ever wanted: nothing tells us when a scope's last work has ended. */
  listened: 0,
  /** What blocks and listeners want, as the gates have it now. */
  intercepted: 0,
});

function plan(gate: Gate): void {
  const wants = routing.dispatchers.map((dispatcher) => ({
    dispatcher,
    ...dispatcher.wants(gate.domain, gate[LOGGER_LEVEL]),
  }));
  const union = (pick: (one: Wants) => ReasonSet): ReasonSet =>
    wants.reduce((all, one) => all | (pick(one) & one.needs), 0);
  gate.needs = union((one) => one.needs);
  gate.location = union((one) => one.location);
  gate.stack = union((one) => one.stack);
  gate.keeps = union((one) => (one.keeps ? one.needs : 0));
  gate.routes = REASONS.map((_, rank) =>
    wants.filter((one) => one.needs & (1 << rank)).map((one) => one.dispatcher),
  );
}

function allGates(): Gate[] {
  const passing = [...routing.passingGates.values()].flatMap((held) => held.deref() ?? []);
  return [...routing.gates.values(), ...passing];
}

const forgetting = lazy(
  () =>
    new FinalizationRegistry((key: string) => {
      if (!routing.passingGates.get(key)?.deref()) routing.passingGates.delete(key);
    }),
);

function remember(key: string, gate: Gate): void {
  // Older Cloudflare Workers have no WeakRef.
  if (routing.gates.size < LIMITS.cache || typeof WeakRef !== 'function') routing.gates.set(key, gate);
  else {
    routing.passingGates.set(key, new WeakRef(gate));
    forgetting().register(gate, key);
  }
}

function openGates(): void {
  let any = 0;
  for (const gate of allGates()) any |= gate.open = gate.needs | routing.intercepted;
  // The top-level reporter may be given a Message of any domain.
  const top = routing.gates.get(DEFAULT_DOMAIN);
  if (top) top.open = any;
}

/** To be called after any change to what the dispatchers want. */
export function planGates(): void {
  for (const gate of allGates()) plan(gate);
  openGates();
}

export function dispatcherNames(): string[] {
  return routing.dispatchers.map(({ name }) => name);
}

/** Whether a dispatcher takes this reason, in any domain in use. */
export function isTakenAnywhere(bit: ReasonSet): boolean {
  return allGates().some((gate) => gate.needs & bit);
}

export function gateOf(domain: string, loggerLevel: ReasonSet = 0): Gate {
  const key = loggerLevel === 0 ? domain : `${domain}\0${loggerLevel}`;
  let gate = routing.gates.get(key) ?? routing.passingGates.get(key)?.deref();
  if (!gate) {
    gate = {
      domain,
      [LOGGER_LEVEL]: loggerLevel,
      open: 0,
      needs: 0,
      location: 0,
      stack: 0,
      keeps: 0,
      routes: [],
    };
    plan(gate);
    remember(key, gate);
    gate.open = gate.needs | routing.intercepted;
    const top = routing.gates.get(DEFAULT_DOMAIN);
    if (top === gate) openGates();
    else if (top) top.open |= gate.open;
  }
  return gate;
}

const BELOW_NOTICE = (1 << REASONS.indexOf('NOTICE')) - 1;

function regate(): void {
  let wanted = routing.listened;
  for (const [reasons, count] of routing.blocks) if (count > 0) wanted |= reasons;
  routing.intercepted = wanted;
  openGates();
}

export function countBlock(wanted: ReasonSet, change: 1 | -1): void {
  const count = (routing.blocks.get(wanted) ?? 0) + change;
  routing.blocks.set(wanted, count);
  // The gates stay open for NOTICE and up after a block: a wider gate costs a little time, never a wrong
  // result, and the usual block then comes and goes without touching them.
  if (change === 1 ? wanted & ~routing.intercepted : count === 0 && wanted & BELOW_NOTICE) regate();
}

export function listenFor(wanted: ReasonSet): void {
  routing.listened |= wanted;
  if (wanted & ~routing.intercepted) regate();
}
