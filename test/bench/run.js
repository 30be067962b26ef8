// npm run bench -- [--rounds 9] [--seconds 2] [--only pattern]
import { deepStrictEqual } from 'node:assert';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measureBrowser } from './browser.js';
import { contests } from './contests.js';
import { ordersDatabase, serverVersion } from './database.js';
import { measureExport } from './export.js';
import { measureMemory } from './memory.js';
import { send } from './page.js';
import { figure, median, printTable } from './report.js';
import { Servers } from './servers.js';
import { measureStartUp } from './start-up.js';
import { rateOf } from './tools/load.js';

const option = (value) => ({ type: 'string', default: value });
const { values } = parseArgs({
  options: { rounds: option('9'), seconds: option('2'), only: option('') },
});
const [rounds, seconds, only] = [
  Number(values.rounds),
  Number(values.seconds),
  new RegExp(values.only, 'i'),
];

/** V8 goes on optimising for some 15,000 requests. Where the database is the limit, that changes nothing. */
async function warmUp(contender) {
  const begun = performance.now();
  let [rate, sent] = [0, 0];
  while (sent < 20_000 && performance.now() - begun < (rate < 100 ? 8000 : 60_000)) {
    sent += rate;
    rate = await rateOf(contender, rate);
  }
  return rate;
}

async function hold(title, entries) {
  const contenders = [];
  for (const [name, prepare] of Object.entries(entries))
    contenders.push({ name, rates: [], ...(await prepare()) });

  const number = Date.now();
  const answers = [];
  for (const contender of contenders) answers.push(contender.read(await send(contender, number)));
  if (answers[0].length === 0) throw new Error(`${title}: there are no rows.`);
  answers.forEach((answer, index) =>
    deepStrictEqual(answer, answers[0], `${title}: ${contenders[index].name} answers otherwise.`),
  );

  for (const contender of contenders) contender.rate = await warmUp(contender);
  for (let round = 0; round < rounds; round++) {
    for (const contender of contenders) {
      contender.rate = await rateOf(contender, contender.rate * seconds);
      contender.rates.push(contender.rate * (contender.calls ?? 1));
    }
  }

  // A ratio is taken within each round, because a shared machine's speed drifts between them.
  const hasVariants = contenders.some(({ name }) => name.startsWith('ours,'));
  const bases = contenders.filter(
    ({ name }) => !name.startsWith('ours') || (name === 'ours' && hasVariants),
  );
  const rows = contenders.map(({ name, rates }) => [
    name,
    figure(median(rates)),
    `${figure(Math.min(...rates))}–${figure(Math.max(...rates))}`,
    ...bases.map((base) =>
      name.startsWith('ours') && base.name !== name
        ? figure(median(rates.map((rate, round) => rate / base.rates[round])))
        : '',
    ),
  ]);
  printTable(
    title,
    ['', 'Median a second', 'Range', ...bases.map(({ name }) => `÷ ${name}`)],
    rows,
  );
}

const servers = new Servers(await ordersDatabase());
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, PostgreSQL ${await serverVersion()}; ${rounds} rounds of ${seconds} s`,
);
for (const [title, entries] of Object.entries(contests(servers)))
  if (only.test(title)) await hold(title, entries);
for (const measure of [measureBrowser, measureStartUp, measureMemory, measureExport])
  if (only.test(measure.name)) await measure(servers, rounds);
process.exit(0);
