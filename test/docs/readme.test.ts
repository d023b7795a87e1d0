import { transformSync } from 'esbuild';
import { blocksOf } from '../support/docs';
import { node, read, ROOT } from '../support/helpers';

function runExample(index: number) {
  const { code } = blocksOf('README.md').filter(({ language }) => language === 'ts')[index];
  return node([], { cwd: ROOT, input: transformSync(code, { loader: 'ts', format: 'cjs' }).code });
}

test('the picture shows what the first program prints', () => {
  expect(read(`${ROOT}/docs/terminal.svg`)).toBe(node([`${__dirname}/terminal.mjs`]).stdout);
});

test("the first program prints the picture's alternative text, and fails", () => {
  const [, text] = /!\[(.*)\]\(docs\/terminal.svg\)/.exec(read(`${ROOT}/README.md`))!;
  const { status, stderr } = runExample(0);
  expect(stderr.trim().split(/\n */)).toEqual(text.split(' / '));
  expect(status).toBe(1);
});

test("the program for pino's users writes pino's line", () => {
  expect(JSON.parse(runExample(1).stdout)).toMatchObject({ level: 30, id: 7, msg: 'saved' });
});
