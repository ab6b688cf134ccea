export type { SqlScope } from './compilation.js';
export { expressionSql, qualificationSql } from './compile.js';
export { Parameters } from './parameters.js';
