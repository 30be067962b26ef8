interface SystemError {
  code?: string;
  syscall?: string;
  message?: string;
  address?: string;
  port?: number;
  hostname?: string;
  errors?: SystemError[];
}

/** A URL with a password, which may hold any character, even one that makes the URL invalid. */
const WITH_PASSWORD = /^[^:]*:\/*[^:/]*:(.+)@[^@]*$/s;

/** The cause of a failure in one line, without any password that the arguments hold. */
export function oneLine(error: unknown, args: string[]): string {
  const [first = ''] = withoutPasswords(causeOf(error as SystemError), args).split('\n');
  return first;
}

export function withoutPasswords(text: string, args: string[]): string {
  const passwords = args.flatMap((arg) =>
    [WITH_PASSWORD.exec(arg)?.[1] ?? [], /[?&]password=([^&]+)/.exec(arg)?.[1] ?? []].flat(),
  );
  return [...passwords, ...passwords.map(decoded)].reduce(
    (clean, password) => clean.replaceAll(password, '***'),
    text,
  );
}

function causeOf(error: SystemError): string {
  // Node tries each address of a name, and then has no message of its own.
  const { code, syscall, message = '', address, port, hostname } = error.errors?.[0] ?? error;
  const missing = code === 'ERR_MODULE_NOT_FOUND' && /package '(.+?)'/.exec(message)?.[1];
  if (missing)
    return `The package ${missing} is missing. Install it with "npm install ${missing}".`;
  if (code === 'EADDRINUSE') return `Port ${port} is in use. Choose another with --port.`;
  if (syscall === 'listen') return `It cannot listen on ${address} (${code}).`;
  if (code === 'ECONNREFUSED')
    return `No database answers at ${address ?? 'that address'}${port ? `:${port}` : ''}.`;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return `The host ${hostname ?? 'in the URL'} is not known.`;
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION')
    return `${message}. Give --entities compiled JavaScript files.`;
  return message || (code ?? 'It failed for no known reason.');
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
