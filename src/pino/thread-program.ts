/** The places in the memory that both threads see: how many characters and lines wait, and whether the thread has finished. */
export const [WAITING, WAITING_LINES, FINISHED] = [0, 1, 2];

/**
 * What a transport's thread runs. It is a fixed text, since after bundling no file can be named, and all else reaches
 * it as data. It takes `{ lines }`, `{ flush }` and `{ end }` on `port`, and answers `ready`, `flushed` and `error`.
 */
export const PROGRAM = `
const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');
const { on, once } = process.getBuiltinModule('node:events');
const { pipeline, PassThrough, Writable } = process.getBuiltinModule('node:stream');
const { workerData } = process.getBuiltinModule('node:worker_threads');
const { stages, port, shared } = workerData;
// A transport may pass its workerData on, which a port in it would prevent.
delete workerData.port;

process.on('exit', () => {
  Atomics.store(shared, ${FINISHED}, 1);
  Atomics.notify(shared, ${WAITING});
});

function fail(error) {
  const fields = { message: String(error?.message ?? error), code: error?.code, stack: error?.stack };
  port.postMessage({ error: fields });
  process.exit(1);
}
process.on('uncaughtException', fail);

function descriptorStream(fd) {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  const write = (bytes, _, done) => {
    while (bytes.length > 0) {
      try {
        bytes = bytes.subarray(fs.writeSync(fd, bytes));
      } catch (error) {
        if (error.code !== 'EAGAIN') return done(error.code === 'EPIPE' ? undefined : error);
        Atomics.wait(pause, 0, 0, 5);
      }
    }
    done();
  };
  return new Writable({ write });
}

// A thread's stdout passes through the main thread, which writes nothing more once it is exiting.
for (const [name, fd] of [['stdout', 1], ['stderr', 2]]) {
  const direct = descriptorStream(fd);
  process[name].write = (...args) => direct.write(...args) || true;
}

function fileStream({ destination = 1, append = true, mode }) {
  if (/^\\d+$/.test(destination)) return descriptorStream(Number(destination));
  fs.mkdirSync(path.dirname(destination), { recursive: true });
  return descriptorStream(fs.openSync(destination, append ? 'a' : 'w', mode));
}

async function load(url) {
  try {
    return await import(url);
  } catch (error) {
    // TypeScript under a hook for require(), such as ts-node's.
    if (error.code !== 'ERR_UNKNOWN_FILE_EXTENSION') throw error;
    const file = process.getBuiltinModule('node:url').fileURLToPath(url);
    return process.getBuiltinModule('node:module').createRequire(file)(file);
  }
}

async function open({ target, options }) {
  if (target === 'pino/file') return fileStream(options);
  const loaded = await load(target);
  const build = [loaded, loaded.default, loaded.default?.default].find((each) => typeof each === 'function');
  if (!build) throw new TypeError('the transport ' + target + ' exports no function');
  return build(options);
}

function flush(stream) {
  if (stream.flush?.length > 0) return new Promise((done) => stream.flush(done));
  return stream.flush ? stream.flush() : stream.flushSync?.();
}

async function run() {
  const requests = on(port, 'message');
  const streams = await Promise.all(stages.map(open));
  const first = streams.length > 1 ? new PassThrough() : streams[0];
  const last = streams.at(-1);
  if (first !== last) pipeline(first, ...streams, (error) => error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && fail(error));
  last.on('error', fail).on('close', () => setImmediate(() => process.exit()));
  port.postMessage({ ready: true });
  for await (const [request] of requests) {
    if (request.end) break;
    if (request.flush) {
      await new Promise(setImmediate);
      await flush(last);
      port.postMessage({ flushed: true });
    } else {
      for (const line of request.lines) {
        if (first.write(line) === false) await once(first, 'drain');
        Atomics.sub(shared, ${WAITING_LINES}, 1);
        Atomics.sub(shared, ${WAITING}, line.length);
      }
      Atomics.notify(shared, ${WAITING});
    }
  }
  first.end();
}
run().catch(fail);
`;
