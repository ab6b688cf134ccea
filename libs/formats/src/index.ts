export { readDefinitionFile } from './def/definition-file.js';
