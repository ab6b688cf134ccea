import { isoText } from '@redress/language';
import { time, type DiaryItem, type StatusVisit, type Value } from '@redress/model';
import { z } from 'zod';
import './without-eval.js';

// Diaries and status histories as JSON, which unlike Remedy's encodings can be read, edited and hold any text.

const moment = z.union([
  z.number().int(),
  z.iso.datetime({ offset: true }).transform((text) => Math.floor(Date.parse(text) / 1000)),
]);
const diary = z.array(z.object({ user: z.string(), time: moment, text: z.string() }));
const visits = z.array(z.tuple([z.string(), z.object({ user: z.string(), time: moment })]));

const stamp = (item: DiaryItem | StatusVisit) => ({ user: item.user, time: isoText(time(item.time)) });

export const diaryJson = (items: readonly DiaryItem[]): string =>
  JSON.stringify(items.map((item) => ({ ...stamp(item), text: item.text })));

export const statusHistoryJson = (history: readonly StatusVisit[]): string =>
  JSON.stringify(Object.fromEntries(history.map((visit) => [visit.label ?? visit.status, stamp(visit)])));

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function readDiaryJson(text: string): Value | undefined {
  const { data: items } = diary.safeParse(parsed(text));
  return items && { type: 'diary', items };
}

export function readStatusHistoryJson(text: string): Value | undefined {
  const content = parsed(text);
  const { data } = visits.safeParse(typeof content === 'object' && content && Object.entries(content));
  return data && { type: 'statusHistory', visits: data.map(([label, visit]) => ({ ...visit, label, status: 0 })) };
}
