import assert from 'node:assert';
import { failure } from './failure.mjs';

const DUPLICATE = '23505';
const settingsOf = ({ secret, port }) => ({
  host: '127.0.0.1',
  port,
  user: 'shop',
  password: secret,
  database: 'postgres',
});
const urlOf = ({ secret, port }) => `postgres://shop:${secret}@127.0.0.1:${port}/postgres`;

export async function pg(log, setting) {
  const { default: pg } = await import('pg');
  const client = new pg.Client(settingsOf(setting));
  log('new client', client, 'Client');
  await client.connect();
  await client.query(`CREATE TABLE cds (title text PRIMARY KEY); INSERT INTO cds VALUES ('Blue')`);
  log('client', client, 'Client', '127.0.0.1', 'postgres');
  log('result', await client.query('SELECT * FROM cds'), 'Blue');
  log('error', await failure(client.query(`INSERT INTO cds VALUES ('Blue')`)), 'cds_pkey', DUPLICATE, 'Blue');
  const wrong = new pg.Client({ ...settingsOf(setting), password: `${setting.secret}!` });
  log('wrong password', await failure(wrong.connect()), 'authentication failed', '28P01');

  const pool = new pg.Pool({ connectionString: urlOf(setting) });
  const { rows } = await pool.query('SELECT pg_backend_pid() AS pid');
  log('pool', pool, 'Pool');
  const lost = new Promise((resolve) => pool.once('error', resolve));
  await client.query('SELECT pg_terminate_backend($1)', [rows[0].pid]);
  log('error that carries its client', await lost, 'terminating connection', '57P01');
}

export async function knex(log, setting) {
  const { default: knex } = await import('knex');
  const db = knex({ client: 'pg', connection: settingsOf(setting) });
  await db.schema.createTable('tapes', (table) => table.text('title').primary());
  await db('tapes').insert({ title: 'Blue' });
  log('error', await failure(db('tapes').insert({ title: 'Blue' })), 'tapes_pkey', DUPLICATE);
  log('instance', db);
  log('client', db.client, 'Client', '127.0.0.1');
  log('pool', db.client.pool);
  log('query', db('tapes').delete(), 'QueryBuilder');
  log('raw query', db.raw('DELETE FROM tapes'), 'Raw');
  await db.transaction(async (transaction) => log('transaction', transaction));
  assert.deepEqual(await db('tapes'), [{ title: 'Blue' }]);
  const absent = knex({
    client: 'pg',
    log: { warn() {} },
    connection: urlOf({ ...setting, port: setting.closedPort }),
  });
  log('refused', await failure(absent('tapes')), 'ECONNREFUSED');
  log('client with a URL', absent.client, 'Client');
}

export async function sequelize(log, setting) {
  const { DataTypes, Sequelize } = await import('sequelize');
  const db = new Sequelize(urlOf(setting), { logging: false });
  const email = { type: DataTypes.TEXT, unique: true, validate: { isEmail: true } };
  const Customer = db.define('Customer', { email, pin: DataTypes.TEXT });
  await db.sync();
  const ada = { email: 'ada@example.com' };
  log('model', await Customer.create({ ...ada, pin: setting.pin }), ada.email);
  log('models', await Customer.findAll(), ada.email);
  log('model class', Customer, 'Customer');
  log(
    'duplicate',
    await failure(Customer.create(ada)),
    'Validation error',
    'email must be unique',
    DUPLICATE,
  );
  log('invalid', await failure(Customer.create({ email: 'ada', pin: setting.pin })), 'isEmail');
  log('error', await failure(db.query('SELECT * FROM nowhere')), 'does not exist', 'SELECT * FROM nowhere');
  log('instance', db, 'Sequelize');
  log('pool', db.connectionManager.pool);
  await db.transaction(async (transaction) => log('transaction', transaction, transaction.id));
  const absent = new Sequelize(urlOf({ ...setting, port: setting.closedPort }));
  log('refused', await failure(absent.authenticate()), 'ECONNREFUSED');
}

/** Debian has no MongoDB, so these are the objects that Mongoose makes without a server. */
export async function mongoose(log, { secret, pin, closedPort }) {
  const { default: mongoose } = await import('mongoose');
  const url = `mongodb://shop:${secret}@127.0.0.1:${closedPort}/shop`;
  const connection = mongoose.createConnection(url, { serverSelectionTimeoutMS: 500 });
  const schema = {
    email: { type: String, required: true },
    pin: String,
    age: Number,
    cds: [{ title: String }],
  };
  log('refused', await failure(connection.asPromise()), 'ECONNREFUSED');
  const Customer = connection.model(
    'Customer',
    new mongoose.Schema(schema, { autoCreate: false, autoIndex: false }),
  );
  const ada = new Customer({ email: 'ada@example.com', pin, cds: [{ title: 'Blue' }] });
  log('document', ada, 'ada@example.com', 'Blue', ada.id);
  log('subdocuments', ada.cds, 'Blue');
  log('id', ada._id, ada.id);
  log('invalid', await failure(new Customer({ pin, age: 'old' }).validate()), 'is required', 'age', 'old');
  log('cast', await failure(Customer.findById('seven')), 'Cast to ObjectId', 'seven');
  log('model class', Customer);
  log('query', Customer.find({ age: 7 }), 'Query');
  log('connection', connection, 'Connection');
  log('client', new mongoose.mongo.MongoClient(url), 'MongoClient');
  log('instance', mongoose, 'Mongoose');
}
