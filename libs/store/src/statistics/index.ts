export { readInstallFacts } from './install-facts.js';
export type { Meter } from './meter.js';
export { readStatistics } from './read-statistics.js';
