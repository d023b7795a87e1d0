// Things that applications do. Each row has:
//   express, fastify, hono  the application, which calls ran(name) in the handlers that matter; rows/hono.cjs has Hono's
//   ask               the requests of one visitor; default one GET /
//   status            of each answer: 'cut' for a broken one, 'left' where the client gave up
//   ran               the names that must have been given, in order, where all frameworks agree
//   fails             the answers come from the error handler, so their bodies are ours
module.exports = [
  ...require('./rows/guards.cjs'),
  ...require('./rows/answers.cjs'),
  ...require('./rows/errors.cjs'),
  ...require('./rows/middleware.cjs'),
  ...require('./rows/hono.cjs'),
];
