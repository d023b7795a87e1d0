import { run } from '../support/helpers';

test('an uncaught error becomes a report, and still ends the program', () => {
  const { status, stderr } = run(
    `capture(); setInterval(() => {}, 1000); Promise.reject(new RangeError('far'))`,
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/^panic: far\n {2}RangeError: far\n {4}at [^\n]*main\.js:2:\d+\)?\n$/);
});

test('a rejection that the program listens for is left to it', () => {
  const code = `capture(); process.on('unhandledRejection', () => {}); Promise.reject(new Error('mine'))`;
  expect(run(code)).toMatchObject({ status: 0, stderr: '' });
});

test("after the undo, errors are Node's again", () => {
  expect(run(`capture()(); null.x`).stderr).toMatch(/^\/.*main\.js:2\n[^]*Node\.js v/);
});
