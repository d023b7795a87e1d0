import { run, start, until } from '../../support/helpers';
import { freePort, tcpSink } from '../../support/servers';

test('with the server gone the queue is bounded, close() stops the retries, and the loss is counted', async () => {
  const code = `dispatchers.open('default', { type: 'syslog', transport: 'tcp', host: '127.0.0.1', port: ${await freePort()} });
    for (let i = 0; i < 40000; i++) report.notice('x'.repeat(7000));
    const { arrayBuffers } = (gc(), gc(), process.memoryUsage()); dispatchers.close().then(() => console.log(arrayBuffers < 64e6));`;
  const { status, stdout, stderr } = run(code, { flags: ['--expose-gc'] });
  const dropped = stderr.match(/(?<=dropped )\d+/g)!.reduce((sum, count) => sum + Number(count), 0);
  expect(status).toBe(0);
  expect(stdout).toBe('true\n');
  expect(dropped).toBe(40_000);
});

test('an idle connection neither fails nor keeps the program alive', async () => {
  const { got, port, sockets } = await tcpSink();
  const code = `dispatchers.open('default', { type: 'syslog', transport: 'tcp', host: '127.0.0.1', port: ${port}, flags: 'ndelay' });
    setTimeout(() => report.notice('late'), 10500)`;
  expect(await start(code).ended).toMatchObject({ status: 0, stderr: '' });
  await until(() => got.text.endsWith('late'));
  expect(sockets.size).toBe(1);
});
