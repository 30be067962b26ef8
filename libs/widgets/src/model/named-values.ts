import { IsNotEmpty, IsString, MaxLength } from 'class-validator';
import type { ComponentState } from 'nestjs-ext-components';

/** Something that a user saves under a name. */
export class NamedDto {
  @IsString() @IsNotEmpty() @MaxLength(100) name!: string;
}

/** The version of each stored view, query and layout. */
const VERSION = 1;

export function versioned<T extends object>(value: T): T & { version: number } {
  return { ...(JSON.parse(JSON.stringify(value)) as T), version: VERSION };
}

/** Nothing for a value that a later release has written. */
export function unversioned<T extends object>(stored: unknown): T | undefined {
  const { version, ...value } = (stored ?? {}) as { version?: number };
  return version === VERSION ? (value as T) : undefined;
}

/** Values in a component's state, each under a key of its own, such as `view:Overdue`. */
export class NamedValues<T extends NamedDto> {
  constructor(
    private readonly state: ComponentState,
    private readonly kind: string,
  ) {}

  async list(): Promise<T[]> {
    return Object.entries(await this.state.all())
      .flatMap(([key, stored]) => (key.startsWith(`${this.kind}:`) && unversioned<T>(stored)) || [])
      .sort((a, b) => a.name.localeCompare(b.name));
  }

  async save(value: T): Promise<T[]> {
    await this.state.set(`${this.kind}:${value.name}`, versioned(value));
    return this.list();
  }

  async delete(name: string): Promise<T[]> {
    await this.state.delete(`${this.kind}:${name}`);
    return this.list();
  }
}
