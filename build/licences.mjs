// The licences of the packages whose code ships in dist/.
import fs from 'node:fs';
import path from 'node:path';

/** The folder of the package that a file belongs to, if any. */
const packageFolderOf = (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/'))?.[0];

function licenceOf(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8');
  const { name, version } = JSON.parse(read('package.json'));
  const files = fs.readdirSync(folder).filter((file) => /^(licen[sc]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file to ship`);
  return [`${name} ${version}`, ...files.map(read)].join('\n\n');
}

/** A plugin that writes LICENSES.txt beside the bundled code. */
export function licences() {
  return {
    name: 'licences',
    generateBundle(_, bundle) {
      const modules = Object.values(bundle).flatMap(({ moduleIds = [] }) => moduleIds);
      const folders = new Set(modules.flatMap((id) => packageFolderOf(id) ?? []));
      const source = [...folders].map(licenceOf).sort().join('\n\n----\n\n');
      this.emitFile({ type: 'asset', fileName: 'LICENSES.txt', source });
    },
  };
}
