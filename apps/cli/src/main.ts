#!/usr/bin/env node
import { HELP, readCommand } from './command.js';
import { oneLine } from './failures.js';

const args = process.argv.slice(2);
// Other users of the machine can read a process's arguments, and a URL may hold a password.
process.title = 'ext-autocrud';

try {
  const command = readCommand(args, process.env);
  if (command === 'help') console.log(HELP);
  else {
    // Only now, so that `--help` works although a peer dependency is missing.
    const { serve } = await import('./serve.js');
    const server = await serve(command);
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
    console.log(server.urls.join('\n'));
  }
} catch (error) {
  console.error(`ext-autocrud: ${oneLine(error, args)}`);
  process.exit(1);
}
