// The part of this lib that a browser can load. It works on any `ClientCalls`.
export { uploadChunks } from './attachments.js';
export { importChunks } from './import-chunks.js';
export { listen } from './listening.js';
export { allPages } from './pages.js';
export { pathSegment } from './path-segment.js';
export type { CallOptions, ClientCalls } from './session.js';
export { watch } from './resumed-watch.js';
