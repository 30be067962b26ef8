export interface RouteMatch {
  method: string;
  params: string[];
  /** The part of the hash that the pattern covers. */
  matched: string;
}

/**
 * Finds the longest pattern that matches the start of `hash`, so that a parent's `users` still
 * matches while its child handles `users/5`. The empty pattern matches only the empty hash.
 */
export function matchRoute(routes: Record<string, string>, hash: string): RouteMatch | undefined {
  const parts = hash.split('/');
  const [best] = Object.entries(routes)
    .map(([pattern, method]) => ({ segments: pattern.split('/'), method }))
    .filter(({ segments }) => segments.every((segment, index) => fits(segment, parts[index])))
    .sort(
      (a, b) =>
        b.segments.length - a.segments.length || countParams(a.segments) - countParams(b.segments),
    );
  if (!best) return undefined;

  const covered = parts.slice(0, best.segments.length);
  const params = covered.filter((_part, index) => isParam(best.segments[index])).map(decode);
  return { method: best.method, params, matched: covered.join('/') };
}

function fits(segment: string, part: string | undefined): boolean {
  return part !== undefined && (isParam(segment) ? part !== '' : segment === decode(part));
}

function isParam(segment = ''): boolean {
  return segment.startsWith(':');
}

function countParams(segments: string[]): number {
  return segments.filter(isParam).length;
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
