import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import { launch, linesOf, scratch, until } from './helpers';
import { freePort } from './servers';

/** A real rsyslogd on its own socket, loopback ports and folder. `rules` is more configuration. */
export async function rsyslog(rules = '') {
  const folder = scratch({ 'out.log': '' });
  const [udp, tcp, tls] = [await freePort(), await freePort(), await freePort()];
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const files = ['-keyout', `${folder}/key.pem`, '-out', `${folder}/cert.pem`];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', ...subject, ...files],
    { stdio: 'pipe' },
  );
  fs.writeFileSync(
    `${folder}/rsyslog.conf`,
    `global(processInternalMessages="on" workDirectory="${folder}" DefaultNetstreamDriverCAFile="${folder}/cert.pem"
       DefaultNetstreamDriverCertFile="${folder}/cert.pem" DefaultNetstreamDriverKeyFile="${folder}/key.pem")
     module(load="imuxsock" SysSock.Use="off") module(load="imudp") module(load="imtcp")
     input(type="imudp" address="127.0.0.1" port="${udp}" rcvbufSize="4m")
     input(type="imtcp" address="127.0.0.1" port="${tcp}")
     input(type="imtcp" address="127.0.0.1" port="${tls}" StreamDriver.Name="gtls" StreamDriver.Mode="1" StreamDriver.AuthMode="anon")
     input(type="imuxsock" Socket="${folder}/log.sock" UseSpecialParser="off")
     template(name="fields" type="string" string="%pri-text%|%app-name%|%procid%|%structured-data%|%msg%\\n")
     if $inputname != "rsyslogd" then action(type="omfile" file="${folder}/out.log" template="fields")
     else action(type="omfile" file="${folder}/own.log")
     ${rules}`,
  );
  let running: ReturnType<typeof launch>;
  const server = {
    folder,
    options: {
      local: { path: `${folder}/log.sock` },
      udp: { host: '127.0.0.1', port: udp },
      tcp: { transport: 'tcp', host: '127.0.0.1', port: tcp },
      tls: { transport: 'tls', host: '127.0.0.1', port: tls, tls: { ca: `${folder}/cert.pem` } },
    } as Record<string, object>,
    records: () => linesOf(`${folder}/out.log`).map((line) => line.split('|').map((field) => field.trim())),
    texts: () => server.records().map((record) => record[4]),
    async start() {
      running = launch('/usr/sbin/rsyslogd', ['-n', '-f', `${folder}/rsyslog.conf`, '-i', `${folder}/pid`]);
      await Promise.race([
        until(() => fs.existsSync(`${folder}/log.sock`)),
        running.ended.then(({ stderr }) => Promise.reject(new Error(stderr))),
      ]);
      const accepts = (port: number) =>
        new Promise((resolve) => {
          const socket = net.connect(port, '127.0.0.1', () => resolve(socket.destroy()));
          socket.on('error', () => resolve(false));
        });
      await until(async () => (await accepts(tcp)) && accepts(tls), 3000).catch(() => {
        throw new Error(fs.readFileSync(`${folder}/own.log`, 'utf8') + running.output.stderr);
      });
    },
    async stop() {
      running.child.kill();
      await running.ended;
    },
  };
  await server.start();
  return server;
}
