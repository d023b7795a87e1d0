// What people log, with values that change from one report to the next.
const pick = (list, i) => list[i % list.length];
const USERS = ['ada', 'grace', 'edsger', 'barbara', 'niklaus'];
const NAMES = [
  'Zoë "Zo" Müller',
  'José Ñúñez',
  '山田 太郎',
  "Siobhán O'Neill",
  'Łukasz Żółć',
  '김민준',
  'Françoise',
];
const CITIES = ['São Paulo', '北京市', 'Kraków', 'Reykjavík', 'Zürich'];
const TABLES = ['orders', 'customers', 'line_items'];
const SQL = TABLES.map(
  (table) =>
    `SELECT "id", "total", "created_at"\nFROM "${table}"\nWHERE "status" = 'open' AND "shop_id" = $1 ORDER BY "id" DESC LIMIT 50`,
);
const REQUEST_IDS = Array.from({ length: 101 }, () => crypto.randomUUID());

function failure(depth, n) {
  if (depth > 0) return failure(depth - 1, n);
  return Object.assign(new Error(`connect ECONNREFUSED 10.0.0.${n}:5432`), {
    code: 'ECONNREFUSED',
    errno: -111,
  });
}
const ERRORS = Array.from({ length: 53 }, (_, n) => failure(10, n));

const order = (i) => ({
  order: {
    id: 100_000 + i,
    status: pick(['open', 'paid', 'shipped'], i),
    placed: new Date(1_766_000_000_000 + i * 7_919),
    total: ((i * 37) % 50_000) / 100,
    customer: {
      id: i % 977,
      name: pick(USERS, i),
      token: pick(REQUEST_IDS, i),
      address: { street: 'Oudegracht 12', city: 'Utrecht', zip: '3511' },
    },
    items: [
      { sku: 'A-1042', count: 1 + (i % 3), price: ((i * 13) % 9_000) / 100 },
      { sku: 'B-77', count: 1, price: 4.25 },
      { sku: 'C-900', count: 2, price: (i % 700) / 7 },
    ],
  },
});

class Customer {
  constructor(i) {
    this.id = i;
    this.name = pick(USERS, i);
    this.isActive = i % 3 > 0;
  }
}
const PAGES = TABLES.map((table) => Array(150).fill(`<li class="row">${table}</li>`).join('\n'));
const TALLIES = Array.from({ length: 640 }, (_, i) =>
  Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`id-${i}-${n}`, n])),
);

const REQUEST = {
  id: REQUEST_IDS[0],
  method: 'POST',
  url: '/orders?page=2',
  headers: { host: 'shop.example', accept: 'application/json', 'user-agent': 'curl/8.5.0' },
};
const ROWS = Array.from({ length: 200 }, (_, i) => ({
  id: i,
  name: pick(NAMES, i),
  total: i * 1.25,
  tags: TABLES,
}));

/**
 * Each gives the message and what goes with it: `values`, an `error`, the `bindings` of a new child, the `context` of
 * one child for all reports, or the `argument` for a placeholder of the logger.
 */
export const EVERYDAY_RECORDS = {
  constant: { title: 'a constant message', message: 'the server is listening' },
  flat: {
    title: 'four flat values, one a fraction',
    message: 'request completed',
    values: (i) => ({ user: pick(USERS, i), rows: i, ms: (i % 9_973) / 100, cached: i % 3 === 0 }),
  },
  names: {
    title: 'names with accents, quotes and CJK',
    message: 'customer signed in',
    values: (i) => ({ name: pick(NAMES, i), city: pick(CITIES, i), id: i }),
  },
  sql: {
    title: 'an SQL text with quotes and newlines',
    message: 'slow query',
    values: (i) => ({ sql: pick(SQL, i), ms: i % 500 }),
  },
  error: { title: 'an Error', message: 'cannot reach the database', error: (i) => pick(ERRORS, i) },
  child: {
    title: 'a new child for each report',
    message: 'request received',
    bindings: (i) => ({ requestId: pick(REQUEST_IDS, i), user: pick(USERS, i) }),
  },
  order: {
    title: 'an order: nested objects, a list, a Date, fractions',
    message: 'order saved',
    values: order,
  },
  redacted: {
    title: 'that order with one redacted key',
    message: 'order saved',
    values: order,
    redact: ['order.customer.token'],
  },
};

/** Kinds that the writer is not made for. They do not count for the mean. */
export const HARD_RECORDS = {
  instances: {
    title: 'ten instances of a class',
    message: 'customers found',
    values: (i) => ({ customers: Array.from({ length: 10 }, (_, n) => new Customer(i + n)) }),
  },
  page: { title: 'a text of 4 kB', message: 'page rendered', values: (i) => ({ html: pick(PAGES, i) }) },
  ids: {
    title: 'ten ids as keys, of 6,400',
    message: 'counted',
    values: (i) => ({ byId: pick(TALLIES, i) }),
  },
  bound: { title: "an object in a child's context", message: 'step done', context: { req: REQUEST } },
};

/** Records that no code was tuned to. Keep it so: to work on one of them, move it to the hard ones. */
export const UNTUNED_RECORDS = {
  access: {
    title: 'a request and its response',
    message: 'request completed',
    values: (i) => ({
      req: {
        id: i,
        method: 'GET',
        url: `/orders/${i % 1000}`,
        headers: REQUEST.headers,
        remoteAddress: '10.0.0.7',
        remotePort: 50_000 + (i % 999),
      },
      res: { statusCode: pick([200, 200, 304, 404], i) },
      responseTime: (i % 977) / 7,
    }),
  },
  job: {
    title: 'a job with a list, a Date and a null',
    message: 'job finished',
    values: (i) => ({
      jobId: `job_${i}`,
      queue: 'mail',
      attempt: i % 3,
      labels: TABLES,
      at: new Date(1_766_000_000_000 + i),
      failure: null,
    }),
  },
  samples: {
    title: 'a list of ten numbers',
    message: 'latencies',
    values: (i) => ({ samples: [i, i + 1, i % 7, i / 3, 12, 99, 1024, 7.5, 0, i % 1000] }),
  },
  settings: {
    title: 'twelve flat settings',
    message: 'worker started',
    values: (i) => ({
      worker: i,
      region: 'eu-west-1',
      zone: 'b',
      threads: 4,
      heap: 512,
      isLeader: i % 5 === 0,
      protocol: 'https',
      timeout: 2.5,
      retries: 3,
      proxy: null,
      build: '2026.12.1',
      tracing: false,
    }),
  },
  payment: {
    title: "a payment provider's event",
    message: 'webhook received',
    values: (i) => ({
      event: {
        id: pick(REQUEST_IDS, i),
        type: 'payment.succeeded',
        created: 1_766_000_000 + i,
        data: { amount: i % 90_000, currency: 'eur', payer: { name: pick(NAMES, i), country: 'NL' } },
      },
    }),
  },
  search: {
    title: 'a search with five hits',
    message: 'search done',
    values: (i) => ({
      query: `shops in ${pick(CITIES, i)}`,
      hits: ROWS.slice(i % 190, (i % 190) + 5),
      took: i % 40,
    }),
  },
};

/** Those that only the logger has. */
export const HARD_LOGGER_RECORDS = {
  bound: HARD_RECORDS.bound,
  rows: { title: '`%j` of 200 rows', message: 'loaded %j', argument: ROWS },
};
