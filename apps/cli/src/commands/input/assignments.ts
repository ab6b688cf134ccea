import { quote, refusal } from '@redress/model';

/** Reads arguments of the form `NAME=VALUE`. The first equals sign ends the name. */
export function assignmentsIn(args: readonly string[]): Map<string, string> {
  const assignments = new Map<string, string>();
  for (const argument of args) {
    const sign = argument.indexOf('=');
    if (sign < 1) {
      const advice = 'A name or value with spaces needs quotes around it.';
      throw refusal('badRequest', `The argument ${quote(argument)} is not of the form NAME=VALUE. ${advice}`);
    }
    const name = argument.slice(0, sign);
    if (assignments.has(name)) throw refusal('fieldGivenTwice', `${quote(name)} is given twice.`, { field: name });
    assignments.set(name, argument.slice(sign + 1));
  }
  return assignments;
}
