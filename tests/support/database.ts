import pg from 'pg';

export async function connectTo(install) {
  const client = new pg.Client({ connectionString: install.databaseUrl });
  await client.connect();
  return client;
}

export async function sql(install, text, values) {
  const client = await connectTo(install);
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export async function tableOf(install, schema) {
  const [{ id }] = await sql(
    install,
    `SELECT id FROM redress.definitions WHERE kind = 'schema' AND body->>'name' = $1`,
    [schema],
  );
  return `entries.s${id}`;
}
