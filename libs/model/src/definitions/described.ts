import type { DiaryItem } from '../values.js';

/** A line of a definition file that has no meaning here, kept so that an export can write it again. */
export interface RetainedAttribute {
  readonly label: string;
  readonly value: string;
}

/** What every kind of definition has. */
export interface Described {
  readonly name: string;
  readonly helpText: string;
  readonly owner: string;
  readonly lastChangedBy: string;
  readonly modifiedTime: number;
  /** The time that an imported definition had in its file. Exports carry it until the definition is changed here. */
  readonly fileTime?: number;
  readonly changeDiary: readonly DiaryItem[];
  readonly retained: readonly RetainedAttribute[];
}

/** An object of a definition file that has no meaning here, such as a web service. It is kept to be exported again. */
export interface KeptObject extends Described {
  /** The file's word for it, such as `container`. `name` is this, a colon and a blank, and the object's own name. */
  readonly objectKind: string;
  /** Its lines, from `begin` to `end`, with lengths counted in UTF-8. */
  readonly source: string;
}
