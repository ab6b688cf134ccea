import { canGroupBy, canMeasure, type Report } from '@redress/forms';
import {
  coreFields,
  error,
  limits,
  messageNumbers,
  quote,
  refusal,
  Refusal,
  refuseOnError,
  type InputValues,
  type Locale,
  type Message,
  type Schema,
} from '@redress/model';
import { everyPage, loadSchema } from '../links/loading.js';
import { macroFaults } from './faults.js';
import { Filling } from './filling.js';
import { schemaAt, writes, type Macro, type MacroStep, type QueryStep, type ReportStep } from './macro.js';
import type { MacroScreen, MacroServer, StepResult } from './ports.js';
import { searchForIds, searchOf } from './searches.js';
import { resultText, stepTitle } from './wording.js';

export interface MacroRun {
  readonly name: string;
  readonly macro: Macro;
  /** By parameter. One that is left out takes its default. */
  readonly values: ReadonlyMap<string, string>;
  readonly login: string;
  readonly locale: Locale;
  readonly server: MacroServer;
  readonly screen: MacroScreen;
  /** Stops the run before its next write. A write that is under way is waited for, so that its outcome is known. */
  readonly signal?: AbortSignal;
}

/** Unlike other refusals, it can leave changes behind: those of `done`. */
export class MacroFailure extends Refusal {
  constructor(
    messages: readonly Message[],
    /** Counts from 0. */
    readonly step: number,
    /** The last can be the failed step's own, if that modified some of its entries. */
    readonly done: readonly StepResult[],
  ) {
    super(messages);
  }
}

/** Each parameter's default, with its keywords filled in. */
export function defaultValues({ parameters }: Macro, login: string, locale: Locale): Map<string, string> {
  const filling = new Filling(new Map(), login, locale);
  return new Map(parameters.flatMap((it) => (it.default === undefined ? [] : [[it.name, filling.text(it.default)]])));
}

export function assertParametersExist(name: string, { parameters }: Macro, given: Iterable<string>): void {
  const names = parameters.map((it) => it.name);
  const has = names.length > 0 ? `It has ${names.map(quote).join(', ')}.` : 'It has none.';
  const unknown = [...given].filter((it) => !names.includes(it));
  refuseOnError(unknown.map((it) => error('badRequest', `Macro ${quote(name)} has no parameter ${quote(it)}. ${has}`)));
}

function allValues({ name, macro, values, login, locale }: MacroRun): Map<string, string> {
  assertParametersExist(name, macro, values.keys());
  const all = new Map([...defaultValues(macro, login, locale), ...values]);
  const missing = macro.parameters.filter((it) => !all.has(it.name));
  refuseOnError(missing.map((it) => error('badRequest', `Macro ${quote(name)} needs a value for ${quote(it.name)}.`)));
  return all;
}

const listingOf = ({ columns, sort }: QueryStep | ReportStep, schema: Schema) => ({
  columns: columns.map((name) => schema.field(name).id),
  sort: sort.map(({ field, descending }) => ({ field: schema.field(field).id, descending })),
});

function reportOf(step: ReportStep, schema: Schema, qualification: string): Report {
  const idOf = (name: string, fits: typeof canGroupBy, what: string) => {
    const field = schema.field(name);
    if (!fits(field)) throw refusal('badRequest', `A report cannot ${what} ${schema.mention(field)}.`);
    return field.id;
  };
  const measures = step.measures.map(({ statistic, field }) => ({
    statistic,
    ...(field !== undefined && { field: idOf(field, (it) => canMeasure(statistic, it), `take the ${statistic} of`) }),
  }));
  return {
    qualification,
    ...listingOf(step, schema),
    groupings: step.groupings.map((it) => ({ ...it, field: idOf(it.field, canGroupBy, 'group by') })),
    measures: measures.length > 0 ? measures : [{ statistic: 'count' }],
    ...(step.chart && { chart: { kind: step.chart, measure: 0 } }),
    detail: step.detail,
  };
}

const mostIdsNamed = 20;

class Runner {
  readonly done: StepResult[] = [];
  readonly #filling: Filling;
  readonly #schemas = new Map<string, Schema>();
  /** Those of the last query. Once they are modified they may match no longer, and so are then kept by id. */
  #matches: { readonly qualification: string; readonly ids?: readonly string[] } = { qualification: '' };

  constructor(private readonly run: MacroRun) {
    this.#filling = new Filling(allValues(run), run.login, run.locale);
  }

  /** Finds what can be found without running the step, so that a wrong name or value leaves nothing half done. */
  async check(step: MacroStep, at: number): Promise<void> {
    const schema = await this.#schemaAt(at);
    if (step.kind === 'query') {
      searchOf(step, schema, this.#filling);
      listingOf(step, schema);
    } else if (step.kind === 'report') reportOf(step, schema, '');
    else this.#filling.input(schema, step.values);
  }

  async perform(step: MacroStep, at: number): Promise<void> {
    this.#stopIfAsked();
    this.run.screen.progress?.(at);
    const result = await this.#resultOf(step, await this.#schemaAt(at), at);
    if (writes(step)) this.done[at] = result;
    await this.run.screen.show(result, at);
    this.done[at] = result;
  }

  #stopIfAsked(): void {
    if (this.run.signal?.aborted) throw refusal('badRequest', 'It was stopped.');
  }

  async #schemaAt(at: number): Promise<Schema> {
    const name = schemaAt(this.run.macro.steps, at) ?? '';
    const schema = this.#schemas.get(name) ?? (await loadSchema(this.run.server, name));
    this.#schemas.set(name, schema);
    return schema;
  }

  async #resultOf(step: MacroStep, schema: Schema, at: number): Promise<StepResult> {
    const { server } = this.run;
    const filling = this.#filling;
    switch (step.kind) {
      case 'query':
        return this.#query(step, schema, at);
      case 'report': {
        const report = reportOf(step, schema, await this.#searchForMatches(schema));
        return { kind: 'report', schema, report, messages: [] };
      }
      case 'submit': {
        const values = filling.input(schema, step.values);
        const { entryId, messages } = await server.createEntry({ schema: schema.name, values });
        filling.lastId = entryId;
        return { kind: 'submit', schema, entryId, messages };
      }
      case 'modify': {
        const request = { entryId: filling.text(step.entryId), values: filling.input(schema, step.values) };
        const { entryId, messages } = await server.setEntry({ schema: schema.name, ...request });
        return { kind: 'modify', schema, entryId, messages };
      }
      case 'modifyAll':
        return this.#modifyAll(schema, filling.input(schema, step.values), at);
    }
  }

  async #query(step: QueryStep, schema: Schema, at: number): Promise<StepResult> {
    const { server, macro } = this.run;
    const qualification = searchOf(step, schema, this.#filling);
    const search = { schema: schema.name, qualification, sort: [], projection: { fields: [] } };
    const { total: count = 0, messages } = await server.listEntries({ ...search, pageSize: 1, count: true });
    this.#matches = { qualification };
    this.#filling.lastCount = count;
    const next = macro.steps[at + 1];
    const isInterim = next !== undefined && !('schema' in next);
    return { kind: 'query', schema, qualification, ...listingOf(step, schema), count, isInterim, messages };
  }

  async #matchingIds(schema: Schema): Promise<string[]> {
    const search = {
      schema: schema.name,
      qualification: this.#matches.qualification,
      sort: [{ field: coreFields.entryId, descending: false }],
      projection: { fields: [] },
      pageSize: limits.pageSize,
    };
    const pages = await everyPage((pageToken) => this.run.server.listEntries({ ...search, pageToken }));
    return pages.flatMap(({ entries }) => entries.map(({ id }) => id));
  }

  /** A search becomes part of an address, so many ids give way to the query where that still finds just them. */
  async #searchForMatches(schema: Schema): Promise<string> {
    const { qualification, ids } = this.#matches;
    if (!ids) return qualification;
    const isSame = ids.length > mostIdsNamed && (await this.#matchingIds(schema)).join() === ids.join();
    return isSame ? qualification : searchForIds(ids);
  }

  async #modifyAll(schema: Schema, values: InputValues, at: number): Promise<StepResult> {
    const ids = this.#matches.ids ?? (await this.#matchingIds(schema));
    this.#matches = { ...this.#matches, ids };
    const entryIds: string[] = [];
    const messages: Message[] = [];
    const said = new Set<string>();
    const result = { kind: 'modifyAll', schema, entryIds, count: ids.length, messages } as const;
    for (const entryId of ids) {
      this.#stopIfAsked();
      const written = await this.run.server
        .setEntry({ schema: schema.name, entryId, values })
        .catch((thrown: unknown) => {
          throw reworded(thrown, `At entry ${entryId}:`);
        });
      entryIds.push(entryId);
      this.done[at] = result;
      for (const message of written.messages) {
        if (!said.has(message.text)) messages.push(message);
        said.add(message.text);
      }
      this.run.screen.progress?.(at, { done: entryIds.length, of: ids.length });
    }
    return result;
  }
}

function reworded(thrown: unknown, opening: string): Refusal {
  const { messages } = thrown instanceof Refusal ? thrown : refusal('internalError', String(thrown));
  return new Refusal(messages.map((it, at) => (at === 0 ? { ...it, text: `${opening} ${it.text}` } : it)));
}

function failure({ name }: MacroRun, step: MacroStep, at: number, done: readonly StepResult[], thrown: unknown) {
  const { messages, number } = reworded(thrown, `Macro ${quote(name)} failed at step ${at + 1} (${stepTitle(step)}).`);
  const changes = done.flatMap((result, before) =>
    result.kind === 'query' || result.kind === 'report' ? [] : [`Step ${before + 1}: ${resultText(result)}`],
  );
  const known = changes.length > 0 ? `What was done stays done. ${changes.join(' ')}` : 'Nothing had been changed.';
  const isInDoubt = writes(step) && number === messageNumbers.cannotConnect;
  const text = isInDoubt ? `${known} A write that was under way may have been made all the same.` : known;
  return new MacroFailure([...messages, { type: 'note', number, text }], at, done);
}

/** Checks all steps, and then runs them in order. Each write is a call of its own. A step fails with a `MacroFailure`. */
export async function runSteps(run: MacroRun): Promise<readonly StepResult[]> {
  refuseOnError(macroFaults(run.macro).map(({ text }) => error('badSyntax', `Macro ${quote(run.name)}: ${text}`)));
  const runner = new Runner(run);
  for (const phase of ['check', 'perform'] as const) {
    for (const [at, step] of run.macro.steps.entries()) {
      await runner[phase](step, at).catch((thrown: unknown) => {
        throw failure(run, step, at, runner.done, thrown);
      });
    }
  }
  return runner.done;
}
