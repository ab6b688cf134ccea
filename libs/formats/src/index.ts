export { readDefinitionFile } from './def/definition-file.js';
export { readMenuFile, type MenuFile } from './menu-file.js';
export * from './yaml/index.js';
export { readArFile, type ListedServer, type ServerKind } from './ar-file.js';
