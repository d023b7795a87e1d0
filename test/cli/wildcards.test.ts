import { entry, po } from '../support/catalogs';
import { ids } from '../support/extract';
import { later, scratch } from '../support/helpers';
import { command } from './support';

const NAMES = ['src/.hidden.js', 'src/[id].js', 'src/a.js', 'src/b.ts', 'src/vendor/c.js'];
const project = () => scratch(Object.fromEntries(NAMES.map((name) => [name, `__('${name}')`])));

test.each([
  ['src/*.js', ['src/[id].js', 'src/a.js']],
  ['*/?.?s', ['src/a.js', 'src/b.ts']],
  ['src/[id]*', ['src/[id].js']],
  ['**/?.js', ['src/a.js', 'src/vendor/c.js']],
])('%s, which the shell has left alone, is expanded', async (pattern, found) => {
  const cwd = project();
  await command(['extract', pattern], { cwd });
  expect(ids(cwd)).toEqual(found);
});

test('a pattern may be a full path', async () => {
  const cwd = scratch({ 'po/de.po': po(entry('a', 'A')), 'po/fr.po': po(entry('a', 'A')) });
  expect((await command(['check', `${cwd}/po/*.po`])).stdout).toMatch(/de\.po.*\n.*fr\.po/);
});

test.each(['extract', 'check', 'compile', 'view'])(
  '%s fails on a pattern that matches nothing',
  async (name) => {
    expect(await command([name, 'none*'], { cwd: scratch() })).toMatchObject({
      status: 1,
      stderr: `reasonlog ${name}: no file matches none*\n`,
    });
  },
);

test('view shows the other files beside such a pattern', async () => {
  const cwd = scratch({ 'app.log': 'a line\n' });
  expect((await command(['view', 'app.log.*.gz', 'app.log'], { cwd })).stdout).toBe('a line\n');
});

test.each(['.\\src\\vendor\\', 'src\\vendor', 'SRC\\Vendor\\*.js'])(
  'on Windows, --exclude takes %s',
  async (pattern) => {
    const cwd = project();
    const { platform } = process;
    Object.defineProperty(process, 'platform', { value: 'win32' });
    later(() => Object.defineProperty(process, 'platform', { value: platform }));
    await command(['extract', 'src\\*', '--exclude', pattern], { cwd });
    expect(ids(cwd)).toEqual(['src/[id].js', 'src/a.js', 'src/b.ts']);
  },
);
