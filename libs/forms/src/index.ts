export * from './editing/cell-moves.js';
export * from './editing/places.js';
export {
  accessOf,
  choiceLabelsOf,
  displayOf,
  isHidden,
  labelOf,
  newDisplay,
  withDisplay,
} from './displays/displays.js';
export { lookOf, withLook, type FieldAccess, type Look } from './displays/looks.js';
export { defaultViewOf, newView, viewNamed, withDefaultView } from './displays/views.js';
export { automaticLayout } from './layouts/automatic.js';
export { cellFor, columnsOf, isPlaceable, layoutKindOf, naturalSpan } from './layouts/cells.js';
export { displaysFor } from './layouts/drawing.js';
export { layoutFromJson, layoutToJson, type LayoutJson } from './layouts/json.js';
export { layoutOf, placedLayoutOf } from './layouts/layout-of.js';
export { layoutText } from './layouts/text.js';
export { cellsIn, fieldsIn, filterLayout, gridColumns } from './layouts/tree.js';
export type { Cell, Layout, Page, Row, Section } from './layouts/tree.js';
export { literalPattern, qualificationFromExample, queryFromExample } from './query-by-example.js';
export { isPlainWords, qualificationFromWords } from './query-by-words.js';
export { chartOf, type Chart } from './reports/chart.js';
export * from './reports/report.js';
export { figureText, reportText, summaryLines } from './reports/report-text.js';
export { runReport, type ReportCalls, type ReportGroup, type ReportResult } from './reports/run-report.js';
