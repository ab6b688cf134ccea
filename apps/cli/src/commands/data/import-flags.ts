import { readFile, writeFile } from 'node:fs/promises';
import { dirname, relative, resolve } from 'node:path';
import { decodeText, readMapping, writeMapping, type DataImport, type Mapping } from '@redress/formats';
import { refusal } from '@redress/model';
import type { AccessOptions } from '../client-command.js';
import { assignmentsIn } from '../input/assignments.js';
import { fileRefusal } from '../input/files.js';

export interface ImportFlags extends AccessOptions, Omit<Mapping, 'file' | 'fields'> {
  readonly mapping?: string;
  readonly map?: readonly string[];
  readonly saveMapping?: string;
  readonly rejects?: string;
  readonly fromLine?: number;
}

/** A mapping that says enough to be carried out. */
export type FullMapping = Mapping & { readonly schema: string; readonly file: string };

async function savedMapping(path: string): Promise<Mapping> {
  const bytes = await readFile(path).catch((thrown: unknown) => {
    throw fileRefusal(path, 'read', thrown);
  });
  const text = decodeText(bytes);
  if (text === undefined) throw fileRefusal(path, 'read', new Error('it is neither UTF-8 nor UTF-16'));
  const mapping = readMapping(path, text);
  const near = (other?: string) => other && resolve(dirname(path), other);
  return { ...mapping, file: near(mapping.file), attachments: near(mapping.attachments) };
}

/** The saved mapping if there is one, with the command line over it. */
export async function mappingFor(path: string | undefined, flags: ImportFlags): Promise<FullMapping> {
  const { server, user, password, json, mapping, map = [], saveMapping, rejects, fromLine, ...options } = flags;
  const saved = mapping === undefined ? {} : await savedMapping(mapping);
  const { schema, ...all } = { ...saved, ...options };
  const file = path ?? saved.file;
  if (!schema) throw refusal('badRequest', 'Name the schema with --schema, or in a mapping.');
  if (!file) throw refusal('badRequest', 'Name the file to import, or - for standard input.');
  return { schema, ...all, file, fields: { ...saved.fields, ...Object.fromEntries(assignmentsIn(map)) } };
}

/** Spells out every field and what was found about dates and numbers, so that the next file is read alike. */
export async function saveMapping(path: string, mapping: FullMapping, found: DataImport): Promise<void> {
  const near = (other?: string) => (other === undefined || other === '-' ? undefined : relative(dirname(path), other));
  const { schema, file, attachments, fields, ...options } = mapping;
  const text = writeMapping({
    schema,
    file: near(file),
    attachments: near(attachments),
    ...options,
    ...found.conventions,
    fields: found.templates,
  });
  await writeFile(path, text).catch((thrown: unknown) => {
    throw fileRefusal(path, 'written', thrown);
  });
}
