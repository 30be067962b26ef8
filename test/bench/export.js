import { execFileSync } from 'node:child_process';
import { figure, printTable } from './report.js';
import { start } from './servers.js';

/** Exports the million orders from a fresh `ext-autocrud`, and watches its resident memory. */
export async function measureExport(servers) {
  const { url, pid, stop } = await start([
    'dist/apps/cli/src/main.js',
    servers.database,
    '--port',
    '0',
  ]);
  const resident = () => Number(execFileSync('ps', ['-o', 'rss=', '-p', pid])) / 1000;
  const [before, begun] = [resident(), performance.now()];
  let [peak, lines] = [before, 0];
  const watch = setInterval(() => (peak = Math.max(peak, resident())), 100);
  const response = await fetch(`${url.replace(/\/$/, '')}/ext_bench/million/export?format=csv`);
  for await (const chunk of response.body) lines += chunk.filter((byte) => byte === 10).length;
  clearInterval(watch);
  stop();
  if (lines !== 1_000_001)
    throw new Error(`The export has ${lines} lines, with the status ${response.status}.`);
  printTable(
    'Export of 1,000,000 rows as CSV',
    ['Seconds', 'Extra memory, MB'],
    [[figure((performance.now() - begun) / 1000), figure(peak - before)]],
  );
}
