// The part of this lib that a browser can load.
export { detailsKey, messagesInDetails } from './failure-details.js';
export { headerNames } from './header-names.js';
export type { Method, RequestOf, ResponseOf } from './service.js';
export { allServices, type Calls } from './services.js';
export { framesIn, grpcWebType, messageFrame } from './web-frames.js';
