import type { ScalarValue, ValueType } from '@redress/model';
import type { Environment } from '../scope.js';
import type { ScalarType } from '../values/types.js';

export type Argument = ScalarValue | null;

export type Surroundings = Pick<Environment, 'now' | 'locale' | 'calendar'>;

/** What is known of an argument before anything runs. */
export interface ArgumentShape {
  readonly type: ScalarType | undefined;
  readonly literal: ScalarValue | undefined;
}

export interface FunctionDefinition {
  /** Each argument is converted to its parameter's type before `run` sees it. */
  readonly parameters: readonly (ScalarType | 'any')[];
  /** How many of the last parameters may be left out. */
  readonly optional?: number;
  /** Whether any number of further arguments may follow. */
  readonly variadic?: boolean;
  /** A function here may throw a refusal for arguments that can never work. */
  readonly result: ScalarType | ((shapes: readonly ArgumentShape[]) => ScalarType | undefined);
  /** `result` is the type that was promised, if one was. */
  readonly run: (values: readonly Argument[], surroundings: Surroundings, result?: ValueType) => Argument;
}
