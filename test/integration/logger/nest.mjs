// A NestJS application that asks itself for each route, and prints the statuses. Nest is ESM only.
import 'reflect-metadata';
import { Controller, Get, HttpException, Logger, Module, NotFoundException } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { dispatchers, report } from '../../../dist/index.js';
import { nestLogger } from '../../../dist/logger.js';

dispatchers.open('default', { type: 'console', format: 'pino' });

class Cats {
  logger = new Logger('Cats');

  fine() {
    this.logger.log('found', { id: 7 });
    this.logger.debug('unseen');
    this.logger.error('slow', new RangeError('too slow').stack);
  }

  broken() {
    throw new TypeError('boom');
  }

  missing() {
    const rethrow = (error) => error instanceof HttpException;
    report.try(() => this.#find(), { rethrow }).reportFatal();
  }

  #find() {
    throw new NotFoundException();
  }
}

const routes = ['fine', 'broken', 'missing'];
for (const name of routes)
  Get(name)(Cats.prototype, name, Object.getOwnPropertyDescriptor(Cats.prototype, name));
Controller()(Cats);
class App {}
Module({ controllers: [Cats] })(App);

const app = await NestFactory.create(App, { logger: nestLogger() });
await app.listen(0, '127.0.0.1');
for (const name of routes) console.log((await fetch(`${await app.getUrl()}/${name}`)).status);
await app.close();
