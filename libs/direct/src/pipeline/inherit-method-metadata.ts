import { ENHANCER_KEY_TO_SUBTYPE_MAP } from '@nestjs/common/constants.js';

/**
 * Gives each overriding method of a class the decorators of the method that it overrides. Nest
 * keeps them on the function, so an override would otherwise silently drop its parent's guards.
 * Call it from a class decorator: Nest must find the guards when it scans the class.
 */
export function inheritMethodMetadata(type: { prototype: unknown }): void {
  inherit(type.prototype as object);
}

function inherit(prototype: object): void {
  const parent = Object.getPrototypeOf(prototype) as object | null;
  if (!parent || parent === Object.prototype) return;
  inherit(parent);

  for (const name of Object.getOwnPropertyNames(prototype)) {
    const own = methodOf(prototype, name);
    const overridden = methodOf(parent, name);
    if (name !== 'constructor' && own && overridden) copyMetadata(overridden, own);
  }
}

/** Looks at descriptors, because reading the property would run getters. */
function methodOf(prototype: object | null, name: string): object | undefined {
  if (!prototype) return undefined;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
  if (!descriptor) return methodOf(Object.getPrototypeOf(prototype) as object | null, name);
  return typeof descriptor.value === 'function' ? (descriptor.value as object) : undefined;
}

function copyMetadata(from: object, to: object): void {
  for (const key of Reflect.getOwnMetadataKeys(from) as PropertyKey[]) {
    const inherited: unknown = Reflect.getOwnMetadata(key, from);
    const own: unknown = Reflect.getOwnMetadata(key, to);
    if (own === undefined) {
      Reflect.defineMetadata(key, inherited, to);
    } else if (key in ENHANCER_KEY_TO_SUBTYPE_MAP) {
      Reflect.defineMetadata(key, [...new Set([inherited, own].flat())], to);
    }
  }
}
