export { createApp } from './app';
export { memoryStore } from './messages/store';

export type { App, AppOptions } from './app';
export type { Serializer } from './content/serializers';
export type { Context } from './context';
export type { VisitorMessage } from './messages/item';
export type { MessageStore } from './messages/store';
export type { Router } from './routing/router';
