// The floor: one hand-written statement through pg behind Express, with no count.
import express from 'express';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE });
const LAST_CUSTOMER = 10_000;
const app = express();

for (const table of ['small', 'million', 'large']) {
  const route = (path, condition, order = 'o.id') => {
    const text = `SELECT o.id, o.reference, o.total, o."placedAt", o.paid, c.name AS customer
      FROM ${table} o LEFT JOIN customer c ON c.id = o."customerId" WHERE o."customerId" <= $1 ${condition} ORDER BY ${order} LIMIT 50`;
    app.get(`/${table}/${path}`, async ({ query }, response) => {
      response.json((await pool.query(text, [LAST_CUSTOMER, ...Object.values(query)])).rows);
    });
  };
  route('first', '');
  route('after', 'AND o.id > $2');
  route('search', 'AND o.reference ILIKE $2');
  route('sorted', '', 'c.name, o.id');
}
app.post('/million/:id', express.json(), async ({ params, body }, response) => {
  response.json(
    (
      await pool.query('UPDATE million SET reference = $1 WHERE id = $2 RETURNING *', [
        body.reference,
        params.id,
      ])
    ).rows[0],
  );
});

const server = app.listen(0, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
);
