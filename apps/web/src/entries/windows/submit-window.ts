import type { FormRights } from '@redress/access';
import { character, coreFields, messageNumbers, refusal, Refusal, type Values, type Written } from '@redress/model';
import { recordStep } from '../../macros/recording.js';
import { calls } from '../../server/calls.js';
import { refresh } from '../../server/queries.js';
import { Draft, isSecret } from './drafts.js';
import { noEdits } from './edits.js';
import { FormWindow, lastResults, type WindowOptions } from './form-window.js';
import type { Handover } from './handover.js';
import { inputsOf, valuesWhere } from './stored-values.js';

export interface Submitted {
  /** Empty if the schema stores no entries of its own. */
  readonly entryId: string;
  readonly isVisible: boolean;
}

export interface SubmitOptions extends WindowOptions {
  readonly rights: FormRights;
  readonly ownDefaults: Values;
  readonly handover: Handover | undefined;
  readonly onSubmitted: (submitted: Submitted) => void;
}

// `randomUUID` is missing on a page that is not served over TLS.
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** A new entry. */
export class SubmitWindow extends FormWindow {
  readonly mode = 'submit';
  readonly #draft = new Draft(this.schema);
  readonly #kept = this.#draft.read();
  /** Sent with each attempt, so that one whose answer was lost makes no second entry. */
  #key = this.#kept.key ?? newKey();

  #hasSubmitted = false;

  constructor(private readonly given: SubmitOptions) {
    super(given);
    const { ownDefaults, handover } = given;
    this.update({ base: this.defaults() });
    this.put(this.#allowed(ownDefaults), () => false);
    if (handover) this.put(handover.isCopy ? this.#allowed(handover.values) : handover.values, () => true);
    this.restore(this.#kept.typed);
  }

  /** All that the form shows, for `FormRights`. */
  get values(): Values {
    const { base, edits } = this.state.get();
    return new Map([...base, ...edits]);
  }

  /** What the user could keep as their own defaults. */
  get presets(): Values {
    const edits = this.#allowed(this.state.get().edits);
    return valuesWhere(edits, this.schema, (field) => !isSecret(field) && field.type.kind !== 'attachment');
  }

  override async start(): Promise<void> {
    const stopKeeping = this.state.subscribe(() => this.#draft.write(this.state.get(), this.#key));
    this.ending.signal.addEventListener('abort', stopKeeping);
    this.#draft.write(this.state.get(), this.#key);
    await super.start();
  }

  /** Back to the defaults. */
  async reset(ownDefaults: Values): Promise<void> {
    this.update({ ...noEdits, base: this.defaults(), errors: [] });
    this.put(this.#allowed(ownDefaults), () => false);
    await this.fire('setDefault');
    this.setChanged(false);
  }

  protected override async load(): Promise<void> {
    await this.fire(this.given.handover?.isCopy ? 'copyToNew' : 'setDefault');
  }

  protected override unload(): Promise<void> {
    this.#draft.forgetIfLeft();
    return Promise.resolve();
  }

  protected async perform(): Promise<boolean> {
    // A link can commit beside the user, or after the submit. Only new values make another entry.
    if (this.#hasSubmitted && !this.isChanged() && this.schema.storedFields.length > 0) return true;
    if (!(await this.fire('submit'))) return false;
    const values = this.#toSend();
    const { entryId, entry } = await this.#create(values);

    this.#key = newKey();
    this.#hasSubmitted = true;
    lastResults.id = entryId || lastResults.id;
    // A macro leaves defaults such as $USER$ to the run.
    const given = valuesWhere(values, this.schema, ({ id }) => this.state.get().edits.has(id));
    recordStep({ kind: 'submit', schema: this.schema.name, entryId, values: given });
    void refresh('listEntries', 'getStatistics');
    this.put(new Map([[coreFields.entryId, character(entryId)]]), () => false);
    this.setChanged(false);
    await this.fire('afterSubmit');
    this.setChanged(false);
    const isVisible = this.schema.isRegular && Boolean(entry?.values.size);
    if (!this.isClosed) this.given.onSubmitted({ entryId, isVisible });
    return true;
  }

  #allowed(values: Values): Values {
    const all = new Map([...this.values, ...values]);
    return valuesWhere(values, this.schema, (field) => this.given.rights.canGiveAtCreate(field, all));
  }

  /**
   * The server fills in the defaults, but not all keywords mean there what the form has shown. A value that the user
   * may not give is left out only if they would not miss it; otherwise the server says so.
   */
  #toSend(): Values {
    const { base, edits, typed } = this.state.get();
    const shown = valuesWhere(base, this.schema, (field, value) => field.default?.kind === 'keyword' && value !== null);
    const missed = valuesWhere(edits, this.schema, ({ id, option }) => typed.has(id) && option !== 'system');
    return new Map([...this.#allowed(new Map([...shown, ...edits])), ...missed]);
  }

  async #create(values: Values): Promise<Written> {
    const { name: schema, isRegular } = this.schema;
    try {
      const written = await calls.createEntry({
        schema,
        values: inputsOf(values),
        ...(isRegular && { idempotencyKey: this.#key, returning: { fields: 'all' } }),
      });
      this.showMessages(written.messages);
      return written;
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.idempotencyKeyReused) throw thrown;
      this.#key = newKey();
      const text =
        'An earlier attempt did make an entry, with the values it had then. Submit again to make a second one.';
      throw refusal('idempotencyKeyReused', text);
    }
  }
}
