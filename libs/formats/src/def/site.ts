import type { Attributes } from './attributes.js';
import { Unrepresentable } from './faults.js';
import type { Servers } from './servers.js';

/** What an action needs to know of the workflow that it stands in. */
export interface Site {
  readonly schemas: ReadonlySet<string>;
  /** Escalations have none. */
  readonly order?: number;
  /** Whether there is a user who can pick among matches. */
  readonly picks: boolean;
  readonly servers: Servers;
}

/** Reads one kind of action. What the action will run without goes into `unused`, each as a noun phrase. */
export type ActionReader<Read> = (action: Attributes, site: Site, unused: string[]) => Read;

/** Refuses a name that stands for a field or a keyword. */
export function fixedName(name: string, what: string): string {
  if (name === '') throw new Unrepresentable(`${what} without a name`);
  if (/^\$-{0,2}\d+\$$/.test(name)) throw new Unrepresentable(`${what} that is chosen at run time`);
  return name;
}

/** Whether a setting is there, and is neither blank, zero nor an empty list. */
export const isSet = (attributes: Attributes, label: string): boolean =>
  attributes.peekAll(label).some(({ value }) => !/^(0\\?)?$/.test(value.trim()));

/** The descriptions of those of some settings that are set. */
export const setAmong = (attributes: Attributes, descriptions: Readonly<Record<string, string>>): string[] =>
  Object.entries(descriptions).flatMap(([label, description]) => (isSet(attributes, label) ? description : []));
