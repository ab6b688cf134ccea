import { z } from 'zod';
import { namedDocuments } from './documents.js';
import { schemaDocument } from './schema-documents.js';

/** Describes one document, for editors. */
export const yamlJsonSchema = (): object =>
  z.toJSONSchema(
    z.union([schemaDocument, ...Object.values(namedDocuments)].map(({ shape }) => shape)).meta({
      title: 'A Redress definition',
      description:
        'A schema, filter, escalation, active link, guide, menu, admin extension, calendar, peer, distributed mapping or translation.',
    }),
    { io: 'input', target: 'draft-7' },
  );
