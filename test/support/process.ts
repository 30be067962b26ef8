import { type ChildProcess, spawn } from 'node:child_process';

const children: ChildProcess[] = [];
afterAll(() => children.splice(0).forEach((child) => child.kill()));

interface Setup {
  args?: string[];
  cwd?: string;
  env?: Record<string, string>;
}

/** A Node program in a process of its own, which ends with the test file at the latest. */
export class Program {
  readonly child: ChildProcess;
  /** Both its streams. */
  output = '';
  /** Its exit code, or the signal that ended it. */
  readonly ended: Promise<number | string>;

  constructor(main: string, { args = [], cwd = '.', env }: Setup = {}) {
    const child = spawn(process.execPath, [main, ...args], {
      cwd,
      env: { ...process.env, PORT: '0', NODE_ENV: '', STATE_FILE: ':memory:', ...env },
    });
    children.push((this.child = child));
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => (this.output += chunk));
    this.ended = new Promise((resolve) =>
      child.on('close', (code, signal) => resolve(code ?? signal)),
    );
  }

  /** The origin of the first URL that it prints. */
  url(): Promise<string> {
    return new Promise((resolve, reject) => {
      const look = () => {
        const url = /http:\/\/127\.0\.0\.1:\d+/.exec(this.output);
        if (url) resolve(url[0]);
      };
      look();
      this.child.stdout.on('data', look);
      void this.ended.then(() => reject(new Error(this.output)));
    });
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Runs a built application on a free port, and resolves to the URL that it prints. */
export function startProcess(main: string, cwd?: string): Promise<string> {
  return new Program(main, { cwd }).url();
}
