import { REMEMBERED_FLUSHES } from './cache-store.ts'

// Each operation is one script, so that no other process can come between a check and a write. Under the prefix:
//   entry:<key>  a hash of the text, its tags and the server's id
//   tag:<tag>    the keys with that tag, scored by when they expire
//   flushes      the tags that were flushed last, scored by the clock
//   server       a hash of the first and the last id that the server had

/** A flush deletes this many entries of a tag at once. The rest can no longer be read, and expire. */
const DELETED_AT_ONCE = 5000

// The clock is the time of the last flush, so it does not run backwards when Redis restarts empty.
// A server that has restarted or taken over may lack flushes that were confirmed, and nobody may be left to repeat
// them. It has a new replication id, so entries and the clock count only under the id at which they were written.
// Where INFO is not allowed, the id is ''.
const PRELUDE = `
local prefix = KEYS[1]
local flushes = prefix .. 'flushes'
local time = redis.call('TIME')
local microseconds = time[1] * 1000000 + time[2]
local info = redis.pcall('INFO', 'replication')
if type(info) ~= 'string' then info = '' end
if string.find(info, 'role:slave', 1, true) then
  return redis.error_reply('READONLY This Redis is a replica.')
end
local server = string.match(info, 'master_replid:(%x+)') or ''
local lastServer, firstServer = unpack(redis.call('HMGET', prefix .. 'server', 'last', 'first'))
if lastServer ~= server then
  if lastServer then redis.call('UNLINK', flushes) end
  firstServer = firstServer or server
  redis.call('HSET', prefix .. 'server', 'last', server, 'first', firstServer)
end
local function clockAt(rank)
  local found = redis.call('ZRANGE', flushes, rank, rank, 'WITHSCORES')[2]
  if found then return tonumber(found) end
  redis.call('ZADD', flushes, microseconds, '')
  return microseconds
end
local function answer(text)
  local clock = clockAt(-1)
  return { clock, microseconds, tonumber(redis.call('ZSCORE', flushes, '') or 0), text }
end
`

/**
 * Takes the key. An entry counts only while all its tags list it: Redis may have evicted one of those lists. One that
 * names no server is from an earlier release.
 */
export const GET = `${PRELUDE}
local key = ARGV[1]
local text, tags, writtenOn = unpack(redis.call('HMGET', prefix .. 'entry:' .. key, 'text', 'tags', 'server'))
if (writtenOn or firstServer) ~= server then return answer() end
local isReadable, list = pcall(cjson.decode, tags)
if not isReadable or type(list) ~= 'table' then return answer() end
for _, tag in ipairs(list) do
  if not redis.call('ZSCORE', prefix .. 'tag:' .. tag, key) then return answer() end
end
return answer(text)
`

/** Takes the key, the text, the tags as JSON, the lifetime in milliseconds, and a clock or ''. */
export const SET = `${PRELUDE}
local key, tags, lifetime, since = ARGV[1], cjson.decode(ARGV[3]), tonumber(ARGV[4]), tonumber(ARGV[5])
if since then
  if since < clockAt(0) then return answer() end
  for _, tag in ipairs(tags) do
    if tonumber(redis.call('ZSCORE', flushes, tag) or 0) > since then return answer() end
  end
end
local entry = prefix .. 'entry:' .. key
redis.call('HSET', entry, 'text', ARGV[2], 'tags', ARGV[3], 'server', server)
redis.call('PEXPIRE', entry, ARGV[4])
local now = time[1] * 1000 + math.floor(time[2] / 1000)
for _, tag in ipairs(tags) do
  local keys = prefix .. 'tag:' .. tag
  redis.call('ZREMRANGEBYSCORE', keys, 0, now)
  redis.call('ZADD', keys, now + lifetime, key)
  if redis.call('PTTL', keys) < lifetime then redis.call('PEXPIRE', keys, ARGV[4]) end
end
return answer()
`

/** Takes the tags as JSON. */
export const FLUSH = `${PRELUDE}
local clock = math.max(clockAt(-1) + 1, microseconds)
for _, tag in ipairs(cjson.decode(ARGV[1])) do
  local keys = prefix .. 'tag:' .. tag
  for _, key in ipairs(redis.call('ZRANGE', keys, -${DELETED_AT_ONCE}, -1)) do
    redis.call('UNLINK', prefix .. 'entry:' .. key)
  end
  redis.call('UNLINK', keys)
  redis.call('ZADD', flushes, clock, tag)
end
redis.call('ZREMRANGEBYRANK', flushes, 0, -${REMEMBERED_FLUSHES + 1})
return answer()
`
