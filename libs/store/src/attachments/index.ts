export { dropUploads, findUpload, keepContent, readChunk, Upload } from './contents.js';
export { isAttachment, sweepContents } from './uses.js';
