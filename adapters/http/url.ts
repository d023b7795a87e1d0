/** The path and the query of a request's target, which a proxy's client may write as a whole URL. */
export function splitUrl(target: string): [path: string, search: string] {
  const url = target.startsWith('/') ? target : target.replace(/^https?:\/\/[^/?]*\/?/i, '/');
  const mark = url.indexOf('?');
  return mark < 0 ? [url, ''] : [url.slice(0, mark), url.slice(mark + 1)];
}

/** Splits before decoding, so that `%2F` stays inside its segment. `undefined` if it does not decode. */
export function segmentsOf(path: string): string[] | undefined {
  if (!path.startsWith('/')) return undefined;
  // Half the time of split(), which calls into the runtime.
  const segments: string[] = [];
  for (let start = 1, end = 0; end >= 0; start = end + 1) {
    end = path.indexOf('/', start);
    segments.push(path.slice(start, end < 0 ? path.length : end));
  }
  try {
    return path.includes('%') ? segments.map(decodeURIComponent) : segments;
  } catch {
    return undefined;
  }
}

/** Puts `base` before a path from the root, unless it is there. Other URLs stay as they are. */
export function underBase(base: string, url: string): string {
  const isThere = url.startsWith(base) && /^([/?#]|$)/.test(url.slice(base.length));
  return isThere || !url.startsWith('/') || url.startsWith('//') ? url : base + url;
}
