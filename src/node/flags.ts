const WORDS = /(?:[^\s"]|"[^"]*")+/g;

function nodeArguments(): string[] {
  const inherited = process.env.NODE_OPTIONS?.match(WORDS) ?? [];
  return [...inherited.map((word) => word.replaceAll('"', '')), ...process.execArgv];
}

/** The value of each use of one of Node's own flags. Only the number of them means anything for a switch. */
export function flagValues(flag: string): string[] {
  return nodeArguments().flatMap((argument, index, all) => {
    const [name = '', ...value] = argument.split('=');
    if (name.replaceAll('_', '-') !== flag) return [];
    return [value.length > 0 ? value.join('=') : (all[index + 1] ?? '')];
  });
}
