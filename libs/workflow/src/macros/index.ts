export * from './macro.js';
