-- Private: whole files in and out. A host's state may have no `io` or `os`, so they are looked for at
-- each call.
local files = {}

local NO_SUCH_FILE = 2 -- ENOENT
local BLOCK = 1 << 16

-- The system's reason, without the file name that Lua puts before it.
local function failure(verb, path, message)
  return nil, ("cannot %s %s: %s"):format(verb, path, message:match ".*: (.*)" or message)
end

-- Reads by blocks, since a pipe or a device tells no size and may never end.
local function read_blocks(file, limit)
  local blocks, size = {}, 0
  while size <= limit do
    local block, message = file:read(BLOCK)
    if not block then
      return not message and table.concat(blocks) or nil, message
    end
    blocks[#blocks + 1], size = block, size + #block
  end
  return nil, ("it is larger than the limit of %d bytes"):format(limit)
end

---The bytes of a file.
---@param path string
---@param limit integer the most bytes to accept
---@return string? bytes
---@return string? message
function files.read(path, limit)
  if not (io and io.open) then
    return failure("read", path, "this Lua state has no io library")
  end
  local file <close>, message = io.open(path, "rb")
  if not file then
    return failure("read", path, message)
  end
  local bytes, reason = read_blocks(file, limit)
  if not bytes then
    return failure("read", path, reason)
  end
  return bytes
end

-- A full disk may show only when the file is closed.
local function write_and_close(path, bytes)
  local file, message = io.open(path, "wb")
  if not file then
    return nil, message
  end
  local written, write_message = file:write(bytes)
  local closed, close_message = file:close()
  return written and closed, write_message or close_message
end

-- Beside the target, because a rename cannot cross file systems. An address and the time tell one writer
-- from another without drawing on the script's random numbers.
local function draft_path(path)
  local folder = path:match "^.*[/\\]" or ""
  return ("%s.catenary-%p-%x.tmp"):format(folder, {}, os.time and os.time() or 0)
end

local function replace(path, bytes)
  -- A rename would pass over the protection of a read-only file.
  local existing, message, code = io.open(path, "r+b")
  if existing then
    existing:close()
  elseif code ~= NO_SUCH_FILE then
    return nil, message
  end
  local draft = draft_path(path)
  local done, reason = write_and_close(draft, bytes)
  if done then
    done, reason = os.rename(draft, path)
  end
  if not done then
    os.remove(draft)
  end
  return done, reason
end

---Writes a file whole or not at all: after a failure, an existing file is as it was.
---@param path string
---@param bytes string
---@return true? written
---@return string? message
function files.write(path, bytes)
  if not (io and io.open) then
    return failure("write", path, "this Lua state has no io library")
  elseif not (os and os.rename and os.remove) then
    return failure("write", path, "this Lua state has no os library")
  end
  -- A device such as /dev/stdout is written to, never replaced.
  local is_device = path:find "^/dev/[^/]+$" or path:find "^/dev/fd/%d+$"
  local done, message = (is_device and write_and_close or replace)(path, bytes)
  if not done then
    return failure("write", path, message)
  end
  return true
end

return files
