export * from './def/index.js';
export { readMenuFile, type MenuFile } from './menu-file.js';
export * from './yaml/index.js';
export { readArFile, type ListedServer, type ServerKind } from './ar-file.js';
export * from './data/index.js';
export { applyArConf, readArConf } from './ar-conf.js';
export * from './mail/index.js';
