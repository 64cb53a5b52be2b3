-- Runs Lua in a process of its own and a scratch folder, as a user would.
local script = {}

local function quoted(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

local function output_of(command)
  local pipe = assert(io.popen(command .. " 2>&1"))
  local output = pipe:read "a"
  return pipe:close() == true, output
end

local ROOT = select(2, output_of "pwd"):match "[^\n]*"

local function interpreter()
  local first = -1
  while arg[first - 1] do
    first = first - 1
  end
  return arg[first]
end

local function rooted(path)
  return (
    path:gsub("[^;]+", function(entry)
      return entry:sub(1, 1) == "/" and entry or ROOT .. "/" .. entry
    end)
  )
end

-- The files of the checkout that match a shell pattern.
function script.list(pattern)
  local paths = {}
  for path in select(2, output_of("ls " .. pattern)):gmatch "[^\n]+" do
    paths[#paths + 1] = path
  end
  return paths
end

-- Whether the file ran without an error, and all that it printed.
function script.run(path)
  local command = 'folder=$(mktemp -d) && cd "$folder" && { LUA_PATH=%s LUA_CPATH=%s %s %s 2>&1; status=$?; '
    .. 'cd / && rm -r "$folder"; exit $status; }'
  return output_of(
    command:format(
      quoted(rooted(package.path)),
      quoted(rooted(package.cpath)),
      quoted(interpreter()),
      quoted(rooted(path))
    )
  )
end

function script.run_text(source)
  local path = os.tmpname()
  local file = assert(io.open(path, "w"))
  assert(file:write(source))
  file:close()
  local ran, output = script.run(path)
  os.remove(path)
  return ran, output
end

return script
