// A transport that needs the logger's levels and keys, as those for Sentry and OpenTelemetry do.
const fs = require('node:fs');
const build = require('pino-abstract-transport');

module.exports = ({ to }) =>
  build(
    async (source) => {
      for await (const line of source)
        fs.appendFileSync(to, `${source.levels.labels[line.level]} ${line[source.messageKey]}\n`);
    },
    { expectPinoConfig: true },
  );
