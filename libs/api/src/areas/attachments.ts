import type { AttachmentCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { attachment } from './values.js';

export const attachmentService = service<AttachmentCalls, wire.AttachmentServiceDefinition>(
  wire.AttachmentServiceDefinition,
  'entry-server',
  {
    uploadAttachment: {
      request: map.message({
        name: map.optional(map.valueText),
        content: map.bytes,
        totalBytes: map.optional(map.count64),
      }),
      response: map.message({ attachment, messages }),
    },
    downloadAttachment: {
      request: map.message({ schema: map.text, entryId: map.valueText, field: map.fieldRef }),
      response: map.message({ attachment: map.optional(attachment), content: map.bytes, messages }),
    },
  },
);
