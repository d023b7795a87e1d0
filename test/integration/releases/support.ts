import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { ROOT, scratch } from '../../support/helpers';
import { sh } from '../package/support';

/** The commit of each release. */
export const RELEASES = { '0.1.0': '8b20985', '0.2.0': 'c01028d' };

/** A folder with the files of a release, and our own packages. */
export function checkOut(commit: string) {
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: ROOT }).status !== 0)
    throw new Error(`these tests need the commit ${commit}: in a shallow clone, run "git fetch --unshallow"`);
  const folder = scratch();
  sh(ROOT, 'git', 'archive', '--output', `${folder}/source.tar`, commit);
  sh(folder, 'tar', '-xf', 'source.tar');
  fs.symlinkSync(`${ROOT}/node_modules`, `${folder}/node_modules`);
  return folder;
}
