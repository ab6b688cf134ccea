export { objectKinds } from './codes.js';
export { readDefinitionFile } from './definition-file.js';
export { isWellFormed, keyOf } from './kept-objects.js';
export { writeMailTemplate } from './mail-template.js';
export { writeDefinitionFile } from './writing/definition-file.js';
export { fieldText } from './writing/fields.js';
export { objectText } from './writing/objects.js';
