import { compileCondition } from '@redress/language';
import {
  limits,
  quote,
  Refusal,
  refusal,
  type ActiveLink,
  type Field,
  type LinkEvent,
  type MessageName,
  type Qualification,
  type Schema,
  type Value,
} from '@redress/model';
import { blamed, WorkflowRefusal } from '../blame.js';
import { defaultForField } from '../defaults.js';
import { byOrderThenName, runGuide, runInOrder } from '../flow.js';
import type { Jump } from '../step.js';
import { perform } from './link-actions.js';
import { withWindowValues } from './link-searches.js';
import { Halt, type LinkStep } from './link-step.js';
import { ReachedDefinitions } from './loading.js';
import { Turns } from './turns.js';
import { WindowEnvironment, type LastResults, type Surroundings } from './window-environment.js';

export interface ActiveLinksOptions extends Pick<
  Surroundings,
  'definitions' | 'window' | 'server' | 'locale' | 'platform'
> {
  readonly schema: Schema;
  /** Give all of a user's windows the same one. */
  readonly last?: LastResults;
}

export interface EventDetails {
  /** The button, or the field whose return key, menu or focus it is. */
  readonly field?: number;
  /** Only the link of this name, as for a button of its own. */
  readonly link?: string;
  /** For `$EVENTDATA$`. */
  readonly data?: string;
}

/** How a firing came about. */
interface Cause {
  /** The links that led to it, outermost first, each with the event that it ran on. */
  readonly chain: readonly { readonly name: string; readonly event: LinkEvent }[];
  /** How many links have run since the user last did something. */
  readonly tally: { count: number };
}

interface Firing extends Cause {
  readonly event: LinkEvent;
  readonly data: string | undefined;
}

const fieldEvents: readonly LinkEvent[] = ['return', 'menuOpen', 'menuChoice', 'loseFocus', 'gainFocus'];
const committing: readonly LinkEvent[] = ['submit', 'modify', 'modifyAll', 'query'];

export const isFieldEvent = (event: LinkEvent): boolean => fieldEvents.includes(event);

function listens(link: ActiveLink, event: LinkEvent, { field, link: name }: EventDetails): boolean {
  if (!link.executeOn.includes(event)) return false;
  if (name !== undefined) return link.name === name;
  if (event === 'button') return field !== undefined && link.buttonField === field;
  return !isFieldEvent(event) || (field !== undefined && link.focusField === field);
}

function pastLimit(name: MessageName, what: string, { chain }: Cause): Refusal {
  const names = chain.map((it) => quote(it.name)).join(' → ');
  return new WorkflowRefusal(refusal(name, `One event ${what}: ${names}.`).messages);
}

/** Runs the active links of one window. */
export class ActiveLinks {
  readonly last: LastResults;
  /** The links that have a button of their own, which their `displays` describe. */
  readonly buttons: readonly ActiveLink[];
  readonly #surroundings: Surroundings;
  readonly #links: readonly ActiveLink[];
  readonly #turns = new Turns<Cause>();
  #focused: number | undefined;
  /** A window may tell of the focus that a link has moved only after that link has ended. */
  #focusMove: { readonly to: number; readonly cause: Cause } | undefined;

  constructor({ last = {}, ...options }: ActiveLinksOptions) {
    const { schema, server, definitions } = options;
    this.last = last;
    this.#surroundings = { ...options, last, reached: new ReachedDefinitions(server, schema), labels: new Map() };
    this.#links = definitions.links
      .filter(({ enabled, schemas }) => enabled && schemas.includes(schema.name))
      .sort(byOrderThenName);
    this.buttons = this.#links.filter((link) => link.executeOn.includes('button') && link.buttonField === undefined);
  }

  /** Whether any link runs on an event. */
  listensTo(event: LinkEvent, details: EventDetails = {}): boolean {
    return this.#links.some((link) => listens(link, event, details));
  }

  /** A search with the window's values in place of its `$Name$` operands, as for a table. */
  withWindowValues(qualification: Qualification): Qualification {
    return withWindowValues(qualification, new WindowEnvironment(this.#surroundings, undefined));
  }

  /** A field's default, with keywords as this window has them. */
  defaultOf(field: Field): Value {
    return defaultForField(field, this.#surroundings.schema, new WindowEnvironment(this.#surroundings, undefined));
  }

  /**
   * Runs the links on an event, once those on earlier events have ended. False means that they were stopped, and so
   * must the submit, modify or query be. The window has been given the reason.
   */
  fire(event: LinkEvent, details: EventDetails = {}): Promise<boolean> {
    const mover = this.#noteFocus(event, details.field);
    // Ticks would pile up behind a message that nobody is there to answer.
    if (event === 'interval' && details.link === undefined && this.#turns.isBusy) return Promise.resolve(true);

    return this.#turns.take(async (lender) => {
      try {
        await this.#run(event, details, lender ?? mover ?? { chain: [], tally: { count: 0 } });
        return true;
      } catch (thrown) {
        if (thrown instanceof Refusal) await this.#surroundings.window.showMessages(thrown.messages);
        else if (!(thrown instanceof Halt)) throw thrown;
        return false;
      }
    });
  }

  /** Returns the cause of a change of focus, if that was a link. */
  #noteFocus(event: LinkEvent, field: number | undefined): Cause | undefined {
    const move = this.#focusMove;
    if (event === 'loseFocus') {
      this.#focused = undefined;
      if (move?.to !== field) return move?.cause;
      this.#focusMove = undefined;
    }
    if (event !== 'gainFocus') return undefined;
    this.#focused = field;
    this.#focusMove = undefined;
    return move?.to === field ? move?.cause : undefined;
  }

  /** A link is not set off by an event that it has itself caused while running on the same event. */
  #run(event: LinkEvent, details: EventDetails, cause: Cause): Promise<void> {
    const isRunning = ({ name }: ActiveLink) => cause.chain.some((it) => it.name === name && it.event === event);
    const links = this.#links.filter((link) => listens(link, event, details) && !isRunning(link));
    return runInOrder(links, (link) => this.#consider(link, { ...cause, event, data: details.data }));
  }

  async #consider(link: ActiveLink, outer: Firing): Promise<Jump | undefined> {
    const { name } = link;
    const firing = { ...outer, chain: [...outer.chain, { name, event: outer.event }] };
    if (++firing.tally.count > limits.filtersPerOperation)
      throw pastLimit('tooManyFilters', `ran more than ${limits.filtersPerOperation} active links`, firing);
    if (outer.chain.length > limits.filterDepth)
      throw pastLimit('filtersTooDeep', `nested active links more than ${limits.filterDepth} deep`, firing);

    try {
      const environment = new WindowEnvironment(this.#surroundings, firing.data);
      const matches = compileCondition(link.qualification, { ...environment.scope, use: 'condition' }, 'workflow');
      const elseBranch = !matches(environment);
      for (const [at, action] of (elseBranch ? link.elseActions : link.actions).entries()) {
        const jump = await perform(this.#step({ link, action, position: { elseBranch, action: at } }, firing));
        if (jump) return jump;
      }
      return undefined;
    } catch (thrown) {
      throw blamed({ kind: 'activeLink', name }, thrown, true);
    }
  }

  #step(place: Pick<LinkStep, 'link' | 'action' | 'position'>, firing: Firing): LinkStep {
    const { window, labels } = this.#surroundings;
    const causing: LinkStep['causing'] = (work) => this.#turns.lend(firing, work);
    return {
      ...this.#surroundings,
      ...place,
      environment: new WindowEnvironment(this.#surroundings, firing.data),
      causing,
      changeField: (adjustment) => {
        const { field, focus, label } = adjustment;
        if (focus && field !== this.#focused) this.#focusMove = { to: field, cause: firing };
        if (label !== undefined) labels.set(field, label);
        return causing(() => window.changeField(adjustment));
      },
      commit: async () => {
        // The entry would be saved twice.
        if (committing.includes(firing.event))
          throw refusal('badDefinition', `It cannot commit on ${firing.event}, which is part of a commit.`);
        if (!(await causing(() => window.commit()))) throw new Halt();
      },
      fire: (event, field) => this.#run(event, { field }, firing),
      callGuide: (name) => this.#callGuide(name, firing),
    };
  }

  /** Members that the user does not get, or that do not run on this schema, are passed over. */
  #callGuide(name: string, firing: Firing): Promise<Jump | undefined> {
    const guide = this.#surroundings.definitions.guides.find((it) => it.name === name && it.type === 'activeLink');
    if (!guide) throw refusal('noSuchGuide', `You have no guide of active links named ${quote(name)}.`);
    return runGuide(guide, (member) => {
      const link = this.#links.find((it) => it.name === member);
      return link && this.#consider(link, firing);
    });
  }
}
