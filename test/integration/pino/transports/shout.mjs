// A stage of a pipeline, and an ES module.
import { Transform } from 'node:stream';

export default async () =>
  new Transform({ transform: (text, _, done) => done(null, String(text).replaceAll('slow', 'SLOW')) });
