import {
  quote,
  refusal,
  textFault,
  type Choice,
  type DiaryItem,
  type Field,
  type Schema,
  type StatusVisit,
  type Value,
} from '@redress/model';
import { isTime } from './validity.js';

type Diary = Extract<Value, { type: 'diary' }>;
type StatusHistory = Extract<Value, { type: 'statusHistory' }>;

function stampFault({ time, user }: DiaryItem | StatusVisit): string | undefined {
  if (!isTime(time)) return `has the time ${time}, which is not a whole second in the years 1 to 9999`;
  const fault = textFault(user);
  return fault && `has a user name that ${fault}`;
}

export function checkedDiary(diary: Diary, schema: Schema, field: Field): Diary {
  for (const [index, item] of diary.items.entries()) {
    const fault = stampFault(item) ?? textFault(item.text);
    if (fault)
      throw refusal('badDiary', `Item ${index + 1} for ${schema.mention(field)} ${fault}.`, schema.subject(field));
  }
  return diary;
}

/** Where a visit has a label, that decides its status. */
export function checkedVisits(
  history: StatusHistory,
  choices: readonly Choice[],
  schema: Schema,
  field: Field,
): StatusHistory {
  const seen = new Set<number>();
  const visits = history.visits.map((visit) => {
    const name = visit.label ?? String(visit.status);
    const refuse = (fault: string) =>
      refusal(
        'badStatusHistory',
        `The status ${quote(name)} in ${schema.mention(field)} ${fault}.`,
        schema.subject(field, name),
      );

    const choice = choices.find(({ label, value }) =>
      visit.label === undefined ? value === visit.status : label === visit.label,
    );
    if (!choice) throw refuse('is not a status of the schema');
    const fault = seen.has(choice.value) ? 'is given twice' : stampFault(visit);
    if (fault) throw refuse(fault);
    seen.add(choice.value);
    return choice.value === visit.status ? visit : { ...visit, status: choice.value };
  });
  return visits.every((visit, index) => visit === history.visits[index]) ? history : { ...history, visits };
}
