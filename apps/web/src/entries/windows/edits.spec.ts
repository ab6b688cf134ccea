import { character, newDescribed, newField, newSchemaDefinition, Schema } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { afterSaving, noEdits, rebased, valueIn, withEdit } from './edits.js';

const named = (name) => newDescribed(name, { user: 'admin', time: 0 });
const [town, street] = [1001, 1002].map((id) => newField(id, named(`F${id}`), { kind: 'character' }));
const log = newField(1003, named('Log'), { kind: 'diary' });
const action = { ...newField(1004, named('Action'), { kind: 'character' }), option: 'displayOnly' };
const schema = new Schema(0, newSchemaDefinition(named('Address')), [town, street, log, action]);

const stored = (a, b, ...notes) =>
  new Map([
    [town.id, character(a)],
    [street.id, character(b)],
    [log.id, { type: 'diary', items: notes.map(([user, text]) => ({ user, text, time: 1 })) }],
  ]);
const opened = { ...noEdits, base: stored('Oslo', 'Main') };
const typed = (field, text, edits = opened) => withEdit(edits, field, character(text), true);
const later = (edits, ...values) => rebased(edits, stored(...values), schema, 'ann');

describe('the edits of a window', () => {
  it('forgets an edit that is typed back', () => {
    expect(typed(town, 'Oslo', typed(town, 'Bergen'))).toEqual(opened);
  });

  it('merges changes to different fields', () => {
    const merged = later(typed(town, 'Bergen'), 'Oslo', 'High');
    expect([town, street].map(({ id }) => valueIn(merged, id).value)).toEqual(['Bergen', 'High']);
    expect(merged.conflicts.size).toBe(0);
  });

  it('keeps a conflict through later versions, until the other side takes its change back', () => {
    const clashing = later(later(typed(town, 'Bergen'), 'Molde', 'Main'), 'Molde', 'High');
    expect([...clashing.conflicts.keys()]).toEqual([town.id]);
    expect(valueIn(clashing, town.id).value).toBe('Bergen');
    expect(later(clashing, 'Oslo', 'High').conflicts.size).toBe(0);
  });

  it('sees no conflict in the same change, nor in one that only a link made', () => {
    expect(later(typed(town, 'Bergen'), 'Bergen', 'Main').edits.size).toBe(0);
    expect(later(withEdit(opened, town, character('Bergen'), false), 'Molde', 'Main').edits.size).toBe(0);
  });

  it('keeps a note beside those of others, and drops one that has been saved after all', () => {
    expect(later(typed(log, 'Done'), 'Oslo', 'Main', ['bob', 'Done']).edits.size).toBe(1);
    expect(later(typed(log, 'Done'), 'Oslo', 'Main', ['ann', 'Done']).edits.size).toBe(0);
  });

  it('keeps what is typed during a save, without a conflict', () => {
    const sending = typed(town, 'Berg');
    const saved = later(afterSaving(typed(town, 'Bergen', sending), sending.edits, schema), 'Berg', 'Main');
    expect(valueIn(saved, town.id).value).toBe('Bergen');
    expect(saved.conflicts.size).toBe(0);
  });

  it('keeps a change that is taken back during its save', () => {
    const sending = typed(town, 'Bergen');
    const saved = later(afterSaving(typed(town, 'Oslo', sending), sending.edits, schema), 'Bergen', 'Main');
    expect([valueIn(saved, town.id).value, saved.conflicts.size]).toEqual(['Oslo', 0]);
  });

  it('keeps only the rest of a note that is written on during its save', () => {
    const sending = typed(log, 'Called.', noEdits);
    const saved = afterSaving(typed(log, 'Called. No answer', sending), sending.edits, schema);
    expect(valueIn(saved, log.id).value).toBe('No answer');
    expect(valueIn(afterSaving(sending, sending.edits, schema), log.id)).toBeNull();
  });

  it('goes on showing a display-only value, and sends it again only if it is set again', () => {
    const sending = typed(action, 'Approve');
    const saved = later(afterSaving(sending, sending.edits, schema), 'Oslo', 'Main');
    expect([valueIn(saved, action.id).value, saved.edits.size]).toEqual(['Approve', 0]);
    expect(typed(action, 'Approve', saved).edits.size).toBe(1);
  });
});
