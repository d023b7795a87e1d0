'use client';
import { createElement, useEffect } from 'react';
import { __x, report } from 'reasonlog';
import { conform } from '../conformance.mjs';

export default function Page() {
  useEffect(() => void conform().then((seen) => (globalThis.result = seen)), []);
  // This runs on the server first, and then in the browser.
  const { entries } = report.try(() => report.error(__x('{n%.1f} is too few', { n: 1 })));
  return createElement('p', null, String(entries[0].message));
}
