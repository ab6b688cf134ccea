export type { SqlScope } from './compilation.js';
export { expressionSql, mayRaise, qualificationSql } from './compile.js';
export { Parameters } from './parameters.js';
