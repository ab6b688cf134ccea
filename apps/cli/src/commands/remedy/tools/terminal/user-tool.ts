import { callerLocale, allPages, type Client } from '@redress/client';
import { reportFromQuery } from '@redress/forms';
import { printQualification } from '@redress/language';
import { quote, refusal, type Qualification, type Schema, type Values } from '@redress/model';
import {
  assertParametersExist,
  defaultValues,
  parseMacro,
  runSteps,
  type LastResults,
  type Macro,
  type MacroRequest,
  type StepResult,
  type WindowRequest,
} from '@redress/workflow';
import { fetchSchema } from '../../../data/remote-schema.js';
import { details } from '../../../output/layout.js';
import { macroFile, macroFiles, macroIn, savedMacro } from '../macro-files.js';
import { printReport, printResult, type Listing } from '../macro-results.js';
import type { UserToolOptions } from '../tool-options.js';
import type { Desk } from './desk.js';
import { EntryPages } from './entry-pages.js';
import { workOn } from './form-dialogue.js';
import { Leaving, type Terminal } from './terminal.js';

interface Verb {
  readonly takes?: string;
  readonly does: string;
  readonly run: (rest: string) => Promise<unknown>;
}

/** The commands outside any form. */
export class UserTool implements Desk {
  readonly locale = callerLocale();
  readonly last: LastResults = {};
  #schema: Schema | undefined;
  #pages: EntryPages | undefined;

  readonly #verbs = new Map<string, Verb>([
    ['schema', { takes: '[NAME]', does: 'choose the schema to work on', run: (name) => this.#chooseSchema(name) }],
    ['submit', { does: 'fill in a new entry', run: () => this.#fillIn('submit') }],
    [
      'query',
      {
        takes: '[QUALIFICATION]',
        does: `list the entries that match, such as 'Status' = "New"; or all`,
        run: (text) => this.#query(text),
      },
    ],
    ['example', { does: 'query by filling in a form', run: () => this.#fillIn('search') }],
    ['next', { does: 'the next page of the list', run: () => this.#turn(1) }],
    ['previous', { does: 'the page before', run: () => this.#turn(-1) }],
    ['list', { does: 'this page afresh', run: () => this.#turn(0) }],
    [
      'view',
      {
        takes: 'NUMBER or ID',
        does: 'show an entry, by its number in the list or by its id',
        run: (it) => this.#openEntry('display', it),
      },
    ],
    [
      'modify',
      {
        takes: 'NUMBER or ID',
        does: 'change an entry, or press its buttons',
        run: (it) => this.#openEntry('modify', it),
      },
    ],
    ['macro', { takes: '[NAME]', does: 'run a macro', run: (name) => this.#chooseMacro(name) }],
    ['help', { does: 'this list. The first letters of a command will do', run: () => this.#help() }],
    ['quit', { does: 'leave', run: () => Promise.reject(new Leaving()) }],
  ]);

  constructor(
    readonly client: Client,
    readonly login: string,
    readonly terminal: Terminal,
    private readonly options: UserToolOptions,
  ) {}

  /** `values` are for the initial macro. */
  async run(values: ReadonlyMap<string, string>): Promise<void> {
    const { terminal } = this;
    const { schema, initial, submit, directory } = this.options;
    terminal.hint(`You are ${this.login} at ${this.client.connection.server}. Type "help" for the commands.`);
    try {
      await terminal.trying(async () => {
        if (schema) await this.#chooseSchema(schema);
        if (initial !== undefined) await this.#run(initial, await this.#macroNamed(initial, directory), values);
        if (submit && schema) await this.#fillIn('submit');
      });
      for (;;) {
        const line = await terminal.command(this.#schema?.name ?? '');
        if (line === undefined || terminal.output.closed) return;
        if (line !== '' && !line.startsWith('#')) await terminal.trying(() => this.#obey(line));
      }
    } catch (thrown) {
      if (!(thrown instanceof Leaving)) throw thrown;
      if (thrown.complaint === undefined) return;
      terminal.output.remark(thrown.complaint);
      process.exitCode = 1;
    }
  }

  #obey(line: string): Promise<unknown> {
    if (/^\d+$/.test(line)) return this.#openEntry('display', line);
    const [word = ''] = line.split(/\s/, 1);
    const fitting = [...this.#verbs].filter(([name]) => name.startsWith(word === '?' ? 'help' : word.toLowerCase()));
    const [[name, verb] = []] = fitting;
    const rest = line.slice(word.length).trim();
    if (!verb) throw refusal('badRequest', `There is no command ${quote(word)}. Type "help".`);
    if (fitting.length > 1)
      throw refusal('badRequest', `${quote(word)} can mean ${fitting.map(([it]) => it).join(' or ')}.`);
    if (rest !== '' && !verb.takes) throw refusal('badRequest', `Nothing can follow ${quote(name ?? word)}.`);
    return verb.run(rest);
  }

  #help(): Promise<void> {
    return this.terminal.print(
      details([...this.#verbs].map(([name, { takes = '', does }]) => [`${name} ${takes}`, does])),
    );
  }

  async #pick(question: string, names: readonly string[], none: string): Promise<string | undefined> {
    const sorted = [...new Set(names)].sort((a, b) => a.localeCompare(b));
    if (sorted.length === 0) throw refusal('badRequest', none);
    return sorted[(await this.terminal.choose(question, sorted)) ?? -1];
  }

  async #chooseSchema(given: string): Promise<Schema | undefined> {
    const offered = async () => (await this.client.schemas.list()).map(({ name }) => name);
    const name = given || (await this.#pick('Which schema?', await offered(), 'You have no schema to work on.'));
    if (name === undefined) return undefined;
    this.#schema = await fetchSchema(this.client, name);
    this.#pages = undefined;
    return this.#schema;
  }

  async #currentSchema(): Promise<Schema> {
    const schema = this.#schema ?? (this.terminal.isScript ? undefined : await this.#chooseSchema(''));
    if (!schema) throw refusal('badRequest', 'Choose a schema first, with "schema".');
    return schema;
  }

  async #fillIn(mode: 'submit' | 'search'): Promise<void> {
    await workOn(this, { schema: await this.#currentSchema(), mode });
  }

  async #query(qualification: string): Promise<void> {
    await this.#show({ schema: await this.#currentSchema(), qualification, columns: [], sort: [] });
  }

  async #show(listing: Listing): Promise<void> {
    const pages = new EntryPages(this, listing);
    await pages.show();
    this.#pages = pages;
    this.#schema = listing.schema;
    this.last.count = pages.total;
  }

  #turn(by: number): Promise<void> {
    if (!this.#pages) throw refusal('badRequest', 'There is no list yet. Make one with "query" or "example".');
    return this.#pages.show(by);
  }

  /** With a list, a plain number is a place in it. An id then has its zeros or its prefix. */
  async #openEntry(mode: 'display' | 'modify', which: string): Promise<void> {
    if (which === '') throw refusal('badRequest', 'Name the entry, by its number in the list or by its id.');
    const entryId = this.#pages && /^[1-9]\d{0,8}$/.test(which) ? this.#pages.ids[Number(which) - 1] : which;
    if (entryId === undefined) throw refusal('badRequest', `The list has shown no number ${which}.`);
    await workOn(this, { schema: await this.#currentSchema(), mode, entryId });
  }

  list(schema: Schema, qualification: Qualification | undefined): Promise<void> {
    return this.#show({
      schema,
      qualification: printQualification(qualification, { schema, use: 'search' }),
      columns: [],
      sort: [],
    });
  }

  /** A terminal has one window at a time, so the link goes on only once this one is left. */
  async open({ schema: name, mode, view, values, qualification }: WindowRequest): Promise<Values | undefined> {
    const schema = await fetchSchema(this.client, name);
    if (mode === 'report') {
      const q = printQualification(qualification, { schema, use: 'search' });
      await printReport(this.client, schema, reportFromQuery({ q }), this.locale, this.terminal.output);
      return undefined;
    }
    if (mode !== 'modify' && mode !== 'display') return workOn(this, { schema, mode, view, values });
    await this.list(schema, qualification);
    const entryId = this.#pages?.total === 1 ? this.#pages.ids[0] : undefined;
    return entryId === undefined ? undefined : workOn(this, { schema, mode, view, values, entryId });
  }

  async runMacro({ name, text, parameters }: MacroRequest): Promise<void> {
    const macro = text.trim() === '' ? await savedMacro(this.client, name) : parseMacro(text);
    await this.#run(name, macro, new Map(parameters.map((it) => [it.name, it.value])));
  }

  async #macroNamed(name: string, directory?: string): Promise<Macro> {
    const file = await macroFile(name, directory);
    return file ? macroIn(file) : savedMacro(this.client, name);
  }

  async #chooseMacro(given: string): Promise<void> {
    const offered = async () => {
      const page = (pageToken?: string) => this.client.calls.listSavedItems({ kind: 'macro', pageToken });
      return [...(await macroFiles()), ...(await allPages(page, ({ items }) => items))].map(({ name }) => name);
    };
    const name = given || (await this.#pick('Which macro?', await offered(), 'You have no macros.'));
    if (name !== undefined) await this.#run(name, await this.#macroNamed(name), new Map());
  }

  async #run(name: string, macro: Macro, given: ReadonlyMap<string, string>): Promise<void> {
    const { client, login, locale, terminal } = this;
    assertParametersExist(name, macro, given.keys());
    const defaults = defaultValues(macro, login, locale);
    const values = new Map(given);
    for (const parameter of macro.parameters.filter((it) => !given.has(it.name))) {
      const preset = defaults.get(parameter.name) ?? '';
      const answer = await terminal.ask(`${parameter.prompt || parameter.name}${preset && ` [${preset}]`}: `);
      values.set(parameter.name, answer || preset);
    }
    const show = async (result: StepResult) => {
      if (result.kind === 'submit') this.last.id = result.entryId;
      await (result.kind === 'query' && !result.isInterim
        ? this.#show(result)
        : printResult(client, result, locale, terminal.output));
    };
    await runSteps({ name, macro, values, login, locale, server: client.calls, screen: { show } });
  }
}
