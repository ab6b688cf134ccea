export { Connection, type ContextCalls, type OutgoingContext } from './connection.js';
