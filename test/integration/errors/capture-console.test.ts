// The captured console under a debugger, and with unusual objects. Each case needs a process.
import { run } from '../../support/helpers';

test("a debugger's console still gets the calls", () => {
  const code = `const session = new (require('inspector').Session)(); session.connect(); session.post('Runtime.enable');
    session.on('Runtime.consoleAPICalled', ({ params }) => fs.writeSync(1, params.type)); capture(); console.warn('a');`;
  expect(run(code, { flags: ['--inspect=127.0.0.1:0'] })).toMatchObject({
    stdout: 'warning',
    stderr: expect.stringMatching(/^warning: a$/m),
  });
});

test.each([
  `{ name: 'ada', [Symbol('options')]: { password: 'SECRET' } }`,
  `Object.assign(function ada() {}, { defaults: { password: 'SECRET' } })`,
  `[Object.assign(class ada {}, { password: 'SECRET' })]`,
  `new Request('http://127.0.0.1/ada', { headers: { authorization: 'Bearer SECRET' } })`,
])('what redaction does not see is not shown: %s', (value) => {
  const { stderr } = run(
    `dispatchers.open('default', { type: 'console', redact: ['password'] }); capture(); console.log(${value})`,
  );
  expect(stderr).toMatch(/^notice: [^]*ada/);
  expect(stderr).not.toContain('SECRET');
});
