export { builtFile, runCli, startProgram, type CliOptions, type CliResult, type Program } from './built.js';
export * from './database.js';
export * from './install.js';
export * from './processes.js';
export { startRedis, type TestRedis } from './redis.js';
export * from './remedy-exports.js';
export { reservePort } from '@redress/store';
