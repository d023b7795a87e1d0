/** Not by `instanceof`: under jsdom the global URL is another class than Node's. */
export function isUrlObject(value: unknown): value is URL {
  return Object.prototype.toString.call(value) === '[object URL]';
}
