export { fullTextTablesOf, indexUsableSql, wordFormsSql } from './index-tables.js';
export { fullTextQueue, type IndexTask } from './marking.js';
