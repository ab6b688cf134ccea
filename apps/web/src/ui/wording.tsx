import { locale } from '../server/locale.js';

export const timeText = (seconds: number): string =>
  new Date(seconds * 1000).toLocaleString(locale().language, {
    dateStyle: 'medium',
    timeStyle: 'short',
    timeZone: locale().zone,
  });

export const numberText = (number: number): string => number.toLocaleString(locale().language);

/** Such as "1 entry" and "1,200 entries". */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${numberText(count)} ${count === 1 ? one : many}`;

export const Time = ({ seconds }: { seconds: number }) => (
  <time dateTime={new Date(seconds * 1000).toISOString()}>{timeText(seconds)}</time>
);
