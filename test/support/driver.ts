import { Test } from '@nestjs/testing';
import { ExtComponentsModule, type ExtComponentsOptions } from 'nestjs-ext-components';
import { ComponentDriver } from 'nestjs-ext-components/testing';

export function compile(providers: any[], options?: ExtComponentsOptions, imports: any[] = []) {
  return Test.createTestingModule({
    imports: [ExtComponentsModule.forRoot(options), ...imports],
    providers,
  })
    .setLogger({ log() {}, warn() {}, error() {} })
    .compile();
}

export async function driverFor(providers: any[], options?: ExtComponentsOptions, imports?: any[]) {
  return ComponentDriver.create(await compile(providers, options, imports));
}

/** Matches the `ExtError` with this code, whose message holds or matches `message`. */
export function failure(code: string, message: string | RegExp = '') {
  const text =
    typeof message === 'string' ? expect.stringContaining(message) : expect.stringMatching(message);
  return { code, message: text };
}
