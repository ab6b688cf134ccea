import { isPassword, type Field } from './field.js';
import type { Schema } from './schema.js';

/** The languages that PostgreSQL 15 has a stemmer for, and `none`. */
export const fullTextLanguages: readonly string[] = [
  ...['none', 'arabic', 'armenian', 'basque', 'catalan', 'danish', 'dutch', 'english', 'finnish', 'french', 'german'],
  ...['greek', 'hindi', 'hungarian', 'indonesian', 'irish', 'italian', 'lithuanian', 'nepali', 'norwegian'],
  ...['portuguese', 'romanian', 'russian', 'serbian', 'spanish', 'swedish', 'tamil', 'turkish', 'yiddish'],
];

/** The fields that have a full-text index. A join has none of its own, and a password never has one. */
export const fullTextFields = (schema: Schema): Field[] =>
  schema.isRegular
    ? schema.storedFields.filter((field) => 'fullText' in field.type && field.type.fullText && !isPassword(field))
    : [];
