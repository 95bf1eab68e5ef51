import { REMEMBERED_FLUSHES } from './cache-store.ts'

// Each operation is one script, so that no other process can come between a check and a write. Under the prefix:
//   entry:<key>  a hash of the text and its tags
//   tag:<tag>    the keys with that tag, scored by when they expire
//   flushes      the tags that were flushed last, scored by the clock

/** A flush deletes this many entries of a tag at once. The rest can no longer be read, and expire. */
const DELETED_AT_ONCE = 5000

// The clock starts at the time of day, so that it does not run backwards when Redis restarts empty.
const PRELUDE = `
local prefix = KEYS[1]
local flushes = prefix .. 'flushes'
local time = redis.call('TIME')
local function clockAt(rank)
  local found = redis.call('ZRANGE', flushes, rank, rank, 'WITHSCORES')[2]
  if found then return tonumber(found) end
  local start = time[1] * 1000000 + time[2]
  redis.call('ZADD', flushes, start, '')
  return start
end
`

/** Takes the key. An entry counts only while all its tags list it: Redis may have evicted one of those lists. */
export const GET = `${PRELUDE}
local key = ARGV[1]
local text, tags = unpack(redis.call('HMGET', prefix .. 'entry:' .. key, 'text', 'tags'))
local isReadable, list = pcall(cjson.decode, tags)
if not isReadable or type(list) ~= 'table' then return { clockAt(-1) } end
for _, tag in ipairs(list) do
  if not redis.call('ZSCORE', prefix .. 'tag:' .. tag, key) then return { clockAt(-1) } end
end
return { clockAt(-1), text }
`

/** Takes the key, the text, the tags as JSON, the lifetime in milliseconds, and a clock or ''. */
export const SET = `${PRELUDE}
local key, tags, lifetime, since = ARGV[1], cjson.decode(ARGV[3]), tonumber(ARGV[4]), tonumber(ARGV[5])
if since then
  if since < clockAt(0) then return end
  for _, tag in ipairs(tags) do
    if tonumber(redis.call('ZSCORE', flushes, tag) or 0) > since then return end
  end
end
local entry = prefix .. 'entry:' .. key
redis.call('HSET', entry, 'text', ARGV[2], 'tags', ARGV[3])
redis.call('PEXPIRE', entry, ARGV[4])
local now = time[1] * 1000 + math.floor(time[2] / 1000)
for _, tag in ipairs(tags) do
  local keys = prefix .. 'tag:' .. tag
  redis.call('ZREMRANGEBYSCORE', keys, 0, now)
  redis.call('ZADD', keys, now + lifetime, key)
  if redis.call('PTTL', keys) < lifetime then redis.call('PEXPIRE', keys, ARGV[4]) end
end
`

/** Takes the tags as JSON. */
export const FLUSH = `${PRELUDE}
local clock = clockAt(-1) + 1
for _, tag in ipairs(cjson.decode(ARGV[1])) do
  local keys = prefix .. 'tag:' .. tag
  for _, key in ipairs(redis.call('ZRANGE', keys, -${DELETED_AT_ONCE}, -1)) do
    redis.call('UNLINK', prefix .. 'entry:' .. key)
  end
  redis.call('UNLINK', keys)
  redis.call('ZADD', flushes, clock, tag)
end
redis.call('ZREMRANGEBYRANK', flushes, 0, -${REMEMBERED_FLUSHES + 1})
`
