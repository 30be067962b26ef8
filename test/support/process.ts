import { spawn } from 'node:child_process';

const children = [];
afterAll(() => children.splice(0).forEach((child) => child.kill()));

/** Runs a built application on a free port, and resolves to the URL that it prints. */
export function startProcess(main: string, cwd = '.'): Promise<string> {
  const child = spawn(process.execPath, [main], {
    cwd,
    env: { ...process.env, PORT: '0', NODE_ENV: '' },
  });
  children.push(child);
  let output = '';
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      const url = /http:\/\/127\.0\.0\.1:\d+/.exec((output += chunk));
      if (url) resolve(url[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('exit', () => reject(new Error(output)));
  });
}
