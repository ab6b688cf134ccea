export { fullTextTablesOf } from './index-tables.js';
export { fullTextQueue, type IndexTask } from './marking.js';
export * from './builds.js';
export { holdingIndex, indexesOf, indexesToBuild, type IndexKey } from './index-state.js';
export * from './index-status.js';
export * from './refreshing.js';
