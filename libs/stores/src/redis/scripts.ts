// Each runs as one atomic step.

/** KEYS: the bucket. ARGV: key, value, `1` if only when absent, and the time to live or nothing. */
export const WRITE = `
  if ARGV[3] == '1' and redis.call('HEXISTS', KEYS[1], ARGV[1]) == 1 then return 0 end
  redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
  if ARGV[4] == '' then redis.call('PERSIST', KEYS[1]) else redis.call('PEXPIRE', KEYS[1], ARGV[4]) end
  return 1`;

/** KEYS: the sequence's head, and its events. ARGV[1] is the epoch to use if it has none. */
const START = `if redis.call('HSETNX', KEYS[1], 'epoch', ARGV[1]) == 1 then redis.call('DEL', KEYS[2]) end`;

/** Further ARGV: the event, how many to keep, and for how long after the last. */
export const APPEND = `${START}
  redis.call('RPUSH', KEYS[2], ARGV[2])
  redis.call('LTRIM', KEYS[2], -tonumber(ARGV[3]), -1)
  redis.call('PEXPIRE', KEYS[2], ARGV[4])
  redis.call('PUBLISH', KEYS[1], redis.call('HINCRBY', KEYS[1], 'last', 1))`;

/** Further ARGV: the number after which to read. */
export const READ_AFTER = `${START}
  local last = tonumber(redis.call('HGET', KEYS[1], 'last') or 0)
  local behind = last - tonumber(ARGV[2])
  return { redis.call('HGET', KEYS[1], 'epoch'), last, behind > 0 and redis.call('LRANGE', KEYS[2], -behind, -1) or {} }`;
