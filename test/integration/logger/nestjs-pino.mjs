// A NestJS application that logs by nestjs-pino, and asks itself once. Its argument is the package that makes the logger.
import 'reflect-metadata';
import { Controller, Get, Logger as NestLogger, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Logger, LoggerModule } from 'nestjs-pino';

const { default: pino } = await import(process.argv[2]);

class Cats {
  find() {
    new NestLogger('Cats').warn({ id: 7 }, 'found %s', 'it');
  }
}
Get()(Cats.prototype, 'find', Object.getOwnPropertyDescriptor(Cats.prototype, 'find'));
Controller()(Cats);
class App {}
const logger = pino({ base: { app: 'cats' }, level: 'info' });
Module({ imports: [LoggerModule.forRoot({ pinoHttp: { logger } })], controllers: [Cats] })(App);

const app = await NestFactory.create(App, { bufferLogs: true });
app.useLogger(app.get(Logger));
await app.listen(0, '127.0.0.1');
await (await fetch(await app.getUrl())).text();
await app.close();
