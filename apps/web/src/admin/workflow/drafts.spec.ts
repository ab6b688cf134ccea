import { readdirSync, readFileSync } from 'node:fs';
import { readDefinitionFile } from '@redress/formats';
import { parseQualification, printExpression, printQualification, printText } from '@redress/language';
import { noSchema, Schema } from '@redress/model';
import { hasRemedyExports, remedyExport } from '@redress/testing';
import { actionsOf, partsOf } from '@redress/workflow';
import { describe, expect, it } from 'vitest';
import { changesBetween, draftOf, newDraft, rewritten } from './drafts.js';

describe('the draft in an editor', () => {
  it('sends only the parts that changed, and null for one that was cleared', () => {
    const opened = { ...newDraft('filter', 'Ticket'), errorHandler: 'Handler', actions: [{ kind: 'log', file: 'a' }] };
    const edited = { ...structuredClone(opened), order: 7, errorHandler: null };
    expect(changesBetween(opened, edited)).toEqual({ order: 7, errorHandler: null });

    const blanked = { ...opened, actions: [{ file: 'a', kind: 'log', unset: undefined }] };
    expect(changesBetween(opened, blanked)).toEqual({});
    expect(changesBetween(opened, { ...opened, actions: [] })).toEqual({ actions: [] });
  });

  it('keeps a tree that its text would not give back, unless the text is changed', () => {
    const scope = { schema: noSchema, use: 'condition' };
    const left = { kind: 'keyword', keyword: 'TIMESTAMP' };
    const tree = {
      kind: 'comparison',
      operator: '<',
      left,
      right: { kind: 'value', value: { type: 'time', value: 9 } },
    };
    const print = (it) => printQualification(it, scope);
    expect(parseQualification(print(tree), scope)).not.toEqual(tree);

    expect(rewritten(tree, print, print(tree))).toBe(tree);
    expect(rewritten(tree, print, '1 = 1')).toBe('1 = 1');
  });

  it.skipIf(!hasRemedyExports)('holds all of any imported definition, and can show each formula in it', () => {
    const files = readdirSync(remedyExport('.')).filter((file) => file.endsWith('.def'));
    const kindsSeen = new Set();
    for (const file of files) {
      const objects = readDefinitionFile(readFileSync(remedyExport(file)), file);
      const schemas = objects.filter(({ kind }) => kind === 'schema').map((it) => new Schema(0, it.schema, it.fields));
      const findSchema = (name) => schemas.find((it) => it.name === name);

      for (const { kind, body } of objects.filter((it) => it.body && it.kind !== 'kept')) {
        kindsSeen.add(kind);
        const about = `${file}: ${body.name}`;
        const draft = draftOf(kind, body);
        const { lastChangedBy, modifiedTime, fileTime, changeDiary, retained } = body;
        const keptByServer = { lastChangedBy, modifiedTime, fileTime, changeDiary, retained };
        const cleared = Object.entries(draft).map(([key, value]) => [key, value ?? undefined]);
        expect({ ...Object.fromEntries(cleared), ...keptByServer }, about).toEqual({ ...body, changeNote: '' });
        expect(changesBetween(draftOf(kind, body), draftOf(kind, structuredClone(body))), about).toEqual({});
        if (!('actions' in body)) continue;

        // An input that hands back the text that it was given must leave the stored formula.
        const schema = findSchema(body.schemas[0]) ?? noSchema;
        const expectKept = (stored, print) => expect(rewritten(stored, print, print(stored)), about).toBe(stored);
        const expression = (it) => printExpression(it, { schema, use: 'assignment', findSchema });
        expectKept(body.qualification, (it) => printQualification(it, { schema, use: 'condition' }));
        for (const part of actionsOf(body).flatMap(partsOf)) {
          if (part.kind === 'text') expectKept(part.text, (it) => printText(it, schema));
          if (part.kind === 'assignments') for (const { value } of part.assignments) expectKept(value, expression);
        }
      }
    }
    expect([...kindsSeen]).toEqual(expect.arrayContaining(['filter', 'activeLink', 'escalation', 'guide', 'menu']));
  });
});
