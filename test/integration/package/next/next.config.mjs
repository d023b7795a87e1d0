import path from 'node:path';

// Next itself is in the node_modules of the folder above.
const root = path.resolve('..');

export default {
  outputFileTracingRoot: root,
  turbopack: { root },
  experimental: { agentUpgrade: false },
};
