import './index';

export { createLogger } from './logger/logger';
export { nestLogger } from './logger/nest';
export type { ChildOptions, Logger, LoggerOptions, LogMethod, NestLogger, Serializers } from './logger/types';
