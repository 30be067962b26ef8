import { tablesDatabase } from './database.js';
import { figure, median, printTable } from './report.js';
import { start } from './servers.js';

async function timed(work) {
  const begun = performance.now();
  return [await work(), performance.now() - begun];
}

export async function measureStartUp(_servers, rounds) {
  const rows = [];
  for (const count of [10, 500]) {
    const database = await tablesDatabase(count);
    const [starts, pages] = [[], []];
    for (let round = 0; round < rounds; round++) {
      const [{ url, stop }, time] = await timed(() =>
        start(['dist/apps/cli/src/main.js', database, '--port', '0']),
      );
      starts.push(time);
      pages.push((await timed(async () => (await fetch(url)).text()))[1]);
      stop();
    }
    rows.push([count, figure(median(starts)), figure(median(pages))]);
  }
  printTable('ext-autocrud', ['Tables', 'Start-up, ms', 'First page, ms'], rows);
}
