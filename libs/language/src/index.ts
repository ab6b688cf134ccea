export {
  addBusinessTime,
  businessSecondsBetween,
  businessUnitOf,
  type BusinessUnit,
} from './business-time/business-time.js';
export type { BusinessHours } from './business-time/working-days.js';
export { instantOf, wallClockAt } from './dates/calendar.js';
export { checkLocale } from './dates/conventions.js';
export { compileCondition, type NullRules } from './evaluation/conditions.js';
export { compileExpression } from './evaluation/expressions.js';
export { functions } from './functions/catalog.js';
export { keywordValue } from './keywords.js';
export { lookupScope, peerScope, schemaOf, type Environment, type Scope } from './scope.js';
export { compileText, fieldsInText, printText, resolveText } from './substitution.js';
export { parseExpression, parseQualification } from './syntax/parse.js';
export { printExpression, printQualification } from './syntax/print.js';
export { findReference, peerOperandNamed, spellReference } from './syntax/references.js';
export { SyntaxRefusal } from './syntax/tokens.js';
export { mapComparisons, mapExpression, operandsOf } from './trees.js';
export { checkAssignment, checkExpression, checkQualification, typeOf } from './typing/check.js';
export { convertValue } from './values/convert-value.js';
export { homeCurrency, isCurrencyCode, readCurrency } from './values/currency.js';
export { fileNameFault, fileNameIn } from './values/file-names.js';
export { convertDefault } from './values/defaults.js';
export { decodeDiary, decodeStatusHistory, encodeDiary, encodeStatusHistory } from '@redress/model';
export { checkLimits, checkPattern, type LimitOptions } from './values/field-limits.js';
export { convertForField, type ConvertOptions } from './values/field-values.js';
export { formatValue, isoText } from './values/format.js';
export { labelled } from './values/labels.js';
export { sameValue } from './values/order.js';
export { jsonObjectOf, restJson, restTimestamp } from './values/rest-json.js';

// For the SQL compiler, which must follow the same rules as the evaluator.
export { bounds } from './bounds.js';
export { compileTest } from './evaluation/conditions.js';
export { compileCurrency } from './evaluation/currency.js';
export { amountOf, codesOf } from './typing/bind-currency.js';
export { compileTerm } from './evaluation/expressions.js';
export { compilePattern, parsePattern, stretchSource, type Pattern } from './like.js';
export { termOf, testOf } from './typing/check.js';
export type { ComparisonTest, Term, TermOf, Test } from './typing/terms.js';
export { foldCase } from './values/letter-case.js';
export { compareValues } from './values/order.js';

export { extractFrom, type Sought } from './full-text/extracts.js';
export * from './full-text/lexemes.js';
export { likeTerms } from './full-text/like-terms.js';
export { termKey, type Phrase, type SearchTerm, type Slot, type TermRules } from './full-text/search-terms.js';
export { typedTerms } from './full-text/typed-terms.js';
export * from './full-text/words.js';
