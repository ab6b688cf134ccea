import { allServices, internalServices } from '@redress/api';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

// Each file there can export `calls`: by the name of a call, a generator of requests and one of responses.
const areas = import.meta.glob('./support/arbitraries/*.ts', { eager: true });
const calls = Object.assign({}, ...Object.values(areas).map((area) => area.calls));

const runs = { seed: 8009, numRuns: 40 };

const methods = [...allServices, ...Object.values(internalServices)].flatMap((service) =>
  Object.values(service.methods),
);

it('has generators for every call', () => {
  expect(methods.map(({ name }) => name).filter((name) => !calls[name])).toEqual([]);
});

describe.each(methods.filter(({ name }) => calls[name]))('$rpcName', (method) => {
  it.each([
    ['request', 0],
    ['response', 1],
  ])('reads back the %s that it wrote', (side, position) => {
    const codec = method[side];
    fc.assert(
      fc.property(calls[method.name][position], (model) => {
        expect(codec.decode(new Uint8Array(codec.encode(model)))).toStrictEqual(model);
      }),
      runs,
    );
  });

  it('reads a damaged request or refuses it, and never fails in another way', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(calls[method.name][0], damage, (model, changes) => {
        const bytes = Buffer.concat([method.request.encode(model), Buffer.alloc(changes.length % 2)]);
        for (const [position, byte] of changes) bytes[position % Math.max(1, bytes.length)] = byte;
        try {
          method.request.decode(bytes);
        } catch (thrown) {
          expect(thrown).toMatchObject({ name: 'Refusal', number: expect.toBeOneOf([310, 9001]) });
        }
      }),
      runs,
    );
  });
});
