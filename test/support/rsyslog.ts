import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import { launch, linesOf, scratch, until } from './helpers';
import { freePort } from './servers';

let made: { key: string; cert: string } | undefined;

/** The paths of a key and its self-signed certificate, for `localhost` and 127.0.0.1. */
export function certificate() {
  if (made) return made;
  const folder = scratch();
  const [key, cert] = [`${folder}/key.pem`, `${folder}/cert.pem`];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost';
  const names = ['-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
  execFileSync('openssl', [...request.split(' '), ...names, '-keyout', key, '-out', cert], { stdio: 'pipe' });
  return (made = { key, cert });
}

/**
 * A real rsyslogd on its own socket, loopback ports and folder. `rules` is more configuration. It listens for TLS
 * only when that is the `transport`, because it then spends seconds on finding primes.
 */
export async function rsyslog(
  transport = 'local',
  { rules = '', host = '127.0.0.1', wantsCertificate = false } = {},
) {
  const folder = scratch({ 'out.log': '', 'own.log': '' });
  const ports = new Set<number>();
  while (ports.size < 3) ports.add(await freePort());
  const [udp, tcp, tls] = ports;
  const { key, cert } = certificate();
  const secure = `input(type="imtcp" address="${host}" port="${tls}" StreamDriver.Name="gtls" StreamDriver.Mode="1" StreamDriver.AuthMode="${wantsCertificate ? 'x509/certvalid' : 'anon'}")`;
  fs.writeFileSync(
    `${folder}/rsyslog.conf`,
    `global(processInternalMessages="on" net.enableDNS="off" workDirectory="${folder}" DefaultNetstreamDriverCAFile="${cert}"
       DefaultNetstreamDriverCertFile="${cert}" DefaultNetstreamDriverKeyFile="${key}")
     module(load="imuxsock" SysSock.Use="off") module(load="imudp") module(load="imtcp")
     input(type="imudp" address="${host}" port="${udp}" rcvbufSize="4m")
     input(type="imtcp" address="${host}" port="${tcp}")
     ${transport === 'tls' ? secure : ''}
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
      udp: { host, port: udp },
      tcp: { transport: 'tcp', host, port: tcp },
      tls: { transport: 'tls', host, port: tls, tls: { ca: cert, servername: 'localhost' } },
    } as Record<string, object>,
    records: () => linesOf(`${folder}/out.log`).map((line) => line.split('|').map((field) => field.trim())),
    texts: () => server.records().map((record) => record[4]),
    async start() {
      running = launch('/usr/sbin/rsyslogd', ['-n', '-f', `${folder}/rsyslog.conf`, '-i', `${folder}/pid`]);
      await Promise.race([
        until(() => fs.existsSync(`${folder}/log.sock`), 55_000),
        running.ended.then(({ stderr }) => Promise.reject(new Error(stderr))),
      ]);
      const accepts = (port: number) =>
        new Promise((resolve) => {
          const socket = net.connect(port, host, () => resolve(socket.destroy()));
          socket.on('error', () => resolve(false));
        });
      await until(async () => (await accepts(tcp)) && (transport !== 'tls' || accepts(tls)), 55_000).catch(
        () => {
          throw new Error(fs.readFileSync(`${folder}/own.log`, 'utf8') + running.output.stderr);
        },
      );
    },
    signal: (name: NodeJS.Signals) => running.child.kill(name),
    async stop() {
      running.child.kill();
      await running.ended;
    },
  };
  await server.start();
  return server;
}
