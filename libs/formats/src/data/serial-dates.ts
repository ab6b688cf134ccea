const day = 86_400;

/** A spreadsheet's count of days, as a date and time in no zone. Excel counts a 29 February 1900, which never was. */
export function serialText(serial: number, from1904 = false): string | undefined {
  const daysTo1970 = from1904 ? 24_107 : serial < 60 ? 25_568 : 25_569;
  const moment = new Date((Math.round(serial * day) - daysTo1970 * day) * 1000);
  if (!(serial >= 0 && moment.getUTCFullYear() <= 9999)) return undefined;
  return moment.toISOString().slice(0, 19).replace('T', ' ').replace(' 00:00:00', '');
}
