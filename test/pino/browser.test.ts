import pino from '../../src/pino/browser';
import '../support/helpers';

test("a line goes to the console's method for its level, as an object", () => {
  const error = jest.spyOn(console, 'error').mockReturnValue();
  pino({ timestamp: false, redact: ['pin'], transport: { target: 'pino-pretty' } }).fatal({ pin: 1 }, 'down');
  expect(error.mock.calls).toEqual([[{ level: 60, pin: '[Redacted]', msg: 'down' }]]);
});

test('browser.write and browser.formatters are used', () => {
  const warn = jest.fn();
  pino({
    timestamp: false,
    browser: { write: { warn }, formatters: { level: (level) => ({ level }) } },
  }).warn('m');
  expect(warn.mock.calls).toEqual([[{ level: 'warn', msg: 'm' }]]);
});

test('browser.disabled logs nothing', () => {
  expect(pino({ browser: { disabled: true } }).isLevelEnabled('fatal')).toBe(false);
});

test('what needs Node or is left out is refused by name', () => {
  expect(() => pino.destination()).toThrow('pino.destination() needs Node');
  expect(() => pino({ browser: { transmit: { send() {} } } })).toThrow('"transmit" is not supported');
});
