import { requireAccess, searchFaults } from '@redress/access';
import { checkExpression, compileExpression, type Environment } from '@redress/language';
import {
  byteCount,
  character,
  coreFields,
  limits,
  refusal,
  refuseOnError,
  textIn,
  type Entry,
  type PeerAnswer,
  type Qualification,
  type Schema,
  type Value,
  type WantedValues,
} from '@redress/model';
import { findPage, type Caller, type Work } from '@redress/store';
import { Listing } from '../searches/listing.js';
import { fieldsIn } from '../searches/matches.js';
import { resolvedOperand } from './peer-names.js';

const tooLarge = () => refusal('pastLimit', `An answer to a peer can hold ${limits.pageBytes / 2 ** 20} MB.`);

function assertWithinLimits({ take, limit }: WantedValues): void {
  if (limit < 1 || limit > limits.pickList)
    throw refusal('pastLimit', `A peer can ask for 1 to ${limits.pickList} entries, not ${limit}.`);
  if (take.length < 1 || take.length > limits.storedFields)
    throw refusal('pastLimit', `A peer can take 1 to ${limits.storedFields} values of an entry, not ${take.length}.`);
}

/** The id of an attachment's content means nothing in another install. */
const portable = (value: Value): Value => (value?.type === 'attachment' ? character(value.name) : value);

/** What a search by the caller would show of some entries. No filter on get runs, as in a look-up of our own. */
export async function valuesForPeer(
  caller: Caller,
  work: Work,
  { schema, qualification }: { readonly schema: Schema; readonly qualification: Qualification | undefined },
  wanted: WantedValues,
): Promise<PeerAnswer> {
  assertWithinLimits(wanted);
  const { forPicking } = wanted;
  const access = requireAccess(caller.principal, schema);
  const take = wanted.take.map((operand) => resolvedOperand(operand, schema));
  const fields = take.flatMap((operand) => fieldsIn(schema, operand));
  refuseOnError(take.flatMap((operand) => checkExpression(operand, { schema, use: 'search' })));
  refuseOnError(searchFaults(access, fields));

  const listing = new Listing(caller, access, {
    schema: schema.name,
    qualification,
    sort: forPicking ? [] : [{ field: coreFields.entryId, descending: false }],
    projection: { fields: fields.map(({ id }) => id), keyById: true },
  });
  const most = forPicking ? caller.catalog.settings.maxEntriesPerList || Infinity : Infinity;
  const limit = Math.min(wanted.limit, Math.max(2, most));
  const { entries, next } = await findPage(work, caller.context, listing.query, { limit });
  if (next && entries.length < limit) throw tooLarge();

  const reads = take.map((operand) => compileExpression(operand, { schema, use: 'condition' }));
  let bytes = 0;
  const rowOf = ({ id, values, description }: Entry) => {
    const environment: Environment = { ...listing.query.environment, field: (it) => values.get(`${it}`) ?? null };
    const taken = reads.map((read) => {
      const value = portable(read(environment));
      bytes += byteCount(textIn(value) ?? '') + 16;
      if (bytes > limits.pageBytes) throw tooLarge();
      return value;
    });
    const label = description?.trim() ? description : id;
    return { values: taken, description: forPicking ? label : '' };
  };
  return { rows: entries.map((stored) => rowOf(listing.show(stored))), items: [], more: next !== undefined };
}
