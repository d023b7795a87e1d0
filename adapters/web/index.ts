/**
 * A small router with typed parameters, and the types that all web adapters share.
 * @module reasonlog/web
 */
export { memoryStore } from '../http/messages/store';
export { createApp } from './app';

export type { Answer } from '../http/answer';
export type { Limits } from '../http/content/limits';
export type { Serializer, SerializerMap } from '../http/content/serializers';
export type { AnswerContext, Visit } from '../http/context';
export type { VisitorMessage } from '../http/messages/item';
export type { MemoryStoreOptions, MessageStore } from '../http/messages/store';
export type { AdapterOptions, PageData } from '../http/options';
export type { Context } from '../node/context';
export type { Fields } from '../node/form';
export type { FatalHandler, FrameworkOptions, SessionId, SiteOptions } from '../node/options';
export type { App, AppOptions } from './app';
export type { Hook } from './routing/hooks';
export type { ParamsOf } from './routing/inference';
export type { Param, ParamProblem, Params, TypeAction } from './routing/params';
export type { Declare, DeclareAny, Handler, RouteOptions, Router } from './routing/router';
export type { Schema, TypeSpec } from './routing/types';

// A user's compiler can name a type only through an entry point that is part of the program.
export type {} from '../../src/index';
