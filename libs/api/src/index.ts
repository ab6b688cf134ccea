export type { Codec } from './codec.js';
export { fileDescriptorSet } from './descriptors.js';
export { fromGrpcError, toGrpcError } from './failures.js';
export { fromHeaders, fromMetadata, headerNames, toMetadata, type CallHeaders } from './metadata.js';
export type { App, Method, MethodsOf, RequestOf, ResponseOf, Service } from './service.js';
export { allServices, services, type Calls, type ServiceCalls, type ServiceName } from './services.js';
export { statusCodeOf } from './status-codes.js';
export { clockText, dateText, timeOfDayText } from './mapping/times.js';
export * as wire from './generated/index.redress.v1.js';
