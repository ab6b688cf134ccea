export { Change } from './change.js';
export { filterPlan, type FilterPlan } from './compiled-filters.js';
export { ChangeEnvironment } from './environment.js';
export { FilterRun, type Deferred } from './filter-run.js';
export type { Pushed, WorkflowHost, WorkflowSearch } from './ports.js';
export { fieldReferences, ownSchema, renameSchemaInFilter, schemasReached } from './references.js';
export { isKeptByServer } from './set-fields.js';
