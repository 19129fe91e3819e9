// What node-postgres does with sketches, as "name: result" lines for 050_drivers.pl.
'use strict';

const { Client } = require('pg');

const ITEMS = {
  number: 42,
  uuid: 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
  date: '2026-01-01',
};
const CASTS = { number: 'bigint', uuid: 'uuid', date: 'date' };

async function valueOf(client, text, values) {
  return (await client.query({ text, values, rowMode: 'array' })).rows[0][0];
}

// The distinct count after an item is added again, or the SQLSTATE.
async function addAgain(client, kind, placeholder, item = ITEMS[kind]) {
  const sql = `SELECT ull_count(ull_update(${kind}s, ${placeholder}))::int FROM seen`;

  return valueOf(client, sql, [item]).catch((error) => error.code);
}

async function sendItems(client) {
  const warnings = [];

  client.on('notice', (notice) => warnings.push(notice));
  for (const kind of Object.keys(ITEMS)) {
    console.log(`${kind}: ${await addAgain(client, kind, '$1')}`);
    console.log(`${kind} cast: ${await addAgain(client, kind, `$1::${CASTS[kind]}`)}`);
  }
  console.log(`warnings: ${warnings.length}`);
  console.log(`hint: ${warnings[0].hint}`);
  console.log(`many: ${await valueOf(client,
    'SELECT ull_count(ull_update_many(numbers, $1::bigint[]))::int FROM seen', [[41, 42, 43]])}`);
}

async function moveSketches(client) {
  const text = await valueOf(client, 'SELECT numbers FROM seen');
  const bytes = await valueOf(client, 'SELECT numbers::bytea FROM seen');
  const isSame = (sketch) => valueOf(client, 'SELECT numbers = $1::ull FROM seen', [sketch]);

  console.log(`fetched: ${typeof text} ${bytes.constructor.name}`);
  console.log(`passed back: ${await isSame(text)} ${await isSame(bytes)}`);
}

async function main() {
  const client = new Client();
  const strict = new Client({ options: '-c exsketch.suspect_input=error' });

  await client.connect();
  await sendItems(client);
  await moveSketches(client);
  await client.end();

  await strict.connect();
  console.log(`strict: ${await addAgain(strict, 'number', '$1', '42')}`);
  await strict.end();
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
