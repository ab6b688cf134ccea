import { locale } from '../server/locale.js';

/** A rate or an average, to as many digits as mean something. */
export const figureText = (figure: number): string =>
  figure.toLocaleString(locale().language, { maximumFractionDigits: figure < 1 ? 2 : figure < 100 ? 1 : 0 });

/** Such as "40 ms", "2.5 s" and "3 h 12 min". */
export function durationText(ms: number): string {
  if (ms < 1000) return `${figureText(ms)} ms`;
  if (ms < 60_000) return `${figureText(ms / 1000)} s`;
  const whole = (unit: number, within = Infinity) => Math.floor(ms / unit) % within;
  if (ms < 3_600_000) return `${whole(60_000)} min ${whole(1000, 60)} s`;
  if (ms < 86_400_000) return `${whole(3_600_000)} h ${whole(60_000, 60)} min`;
  return `${whole(86_400_000)} d ${whole(3_600_000, 24)} h`;
}
