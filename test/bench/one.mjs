// Runs one contender once, and prints its figure:  node --expose-gc test/bench/one.mjs reasonlog:buffered 400000
import fs from 'node:fs';
import os from 'node:os';

const [module, name, ...args] = process.argv[2].split(':');
const folder = fs.mkdtempSync(`${os.tmpdir()}/reasonlog-bench-`);
try {
  const contenders = await import(`./contenders/${module}.mjs`);
  console.log(await contenders[name]({ file: `${folder}/out.log`, count: Number(process.argv[3]) }, ...args));
} finally {
  fs.rmSync(folder, { recursive: true });
}
