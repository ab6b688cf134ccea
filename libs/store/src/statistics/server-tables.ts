import { EntitySchema } from 'typeorm';

const schema = 'redress';

const install = new EntitySchema<{ singleRow: boolean; id: string }>({
  schema,
  name: 'install',
  columns: { singleRow: { type: 'boolean', primary: true, name: 'single_row' }, id: { type: 'uuid' } },
});

interface Replica {
  id: string;
  service: string;
  role: string | null;
  process: string;
  started: Date;
  aliveUntil: Date;
  counts: object;
}

/** Each running service writes a row of its own. It outlives the service, so that no sum falls at a restart. */
const replicas = new EntitySchema<Replica>({
  schema,
  name: 'replicas',
  columns: {
    id: { type: 'uuid', primary: true },
    service: { type: 'text' },
    role: { type: 'text', nullable: true },
    process: { type: 'text' },
    started: { type: 'timestamptz' },
    aliveUntil: { type: 'timestamptz', name: 'alive_until' },
    counts: { type: 'jsonb' },
  },
});

/** Written by whichever service identifies the user. */
const floatingSeats = new EntitySchema<{ login: string; kind: string; lastAccess: Date }>({
  schema,
  name: 'floating_seats',
  columns: {
    login: { type: 'text', primary: true },
    kind: { type: 'text', primary: true },
    lastAccess: { type: 'timestamptz', name: 'last_access' },
  },
});

export const serverTables = [install, replicas, floatingSeats];
