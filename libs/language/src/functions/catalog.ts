import type { FunctionName } from '@redress/model';
import { businessFunctions } from './business-functions.js';
import { dateFunctions } from './date-functions.js';
import type { FunctionDefinition } from './definition.js';
import { textFunctions } from './text-functions.js';
import { valueFunctions } from './value-functions.js';

export const functions: Record<FunctionName, FunctionDefinition> = {
  ...businessFunctions,
  ...dateFunctions,
  ...textFunctions,
  ...valueFunctions,
};

export const isFunctionName = (name: string): name is FunctionName => Object.hasOwn(functions, name);
