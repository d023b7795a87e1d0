import { run } from '../support/helpers';

test("the program's listeners stay, whatever their names", () => {
  const code = `process.on('warning', function onWarning() { fs.writeSync(1, 'mine'); }); capture(); process.emitWarning('w')`;
  expect(run(code)).toMatchObject({ stdout: 'mine', stderr: 'warning: Warning: w\n' });
});

test.each([`capture({ warnings: false })`, `capture()()`])('after %s Node prints them', (code) => {
  expect(run(`${code}; process.emitWarning('w')`).stderr).toMatch(/^\(node:\d+\) Warning: w\n\(Use .*\n$/);
});
