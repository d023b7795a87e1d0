import vm from 'node:vm';
import { report } from '../../src/index';

/** Runs `code` in a function called `buggy`, on line 1 of `filename`. jest's source maps would rename a test's own functions. */
export function inNamedFunction(code: string, filename = '/app/a.js') {
  vm.compileFunction(`(function buggy() { ${code} })()`, ['report'], { filename })(report);
}
