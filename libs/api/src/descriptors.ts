import { descriptorsInBase64 } from './generated/descriptors.js';

/** A `google.protobuf.FileDescriptorSet` of the public protos and their imports, with comments. Imports come first. */
export const fileDescriptorSet = (): Buffer => Buffer.from(descriptorsInBase64, 'base64');
