import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** Jest's global setup: leaves the path of a Chrome or Chromium in CHROME_BIN. */
export default async function findBrowser() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((command) => join(folder, command)));
  process.env.CHROME_BIN ||=
    [...onPath, ...INSTALLED].find(existsSync) ?? (await packagedBrowser());
}

async function packagedBrowser() {
  if (process.platform !== 'linux') {
    throw new Error('The browser tests need Chrome or Chromium. Install one, or set CHROME_BIN.');
  }
  // Under this variable the package also unpacks its own copy of the libraries that Chromium needs.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const { default: chromium } = await import('@sparticuz/chromium');
  return chromium.executablePath();
}
