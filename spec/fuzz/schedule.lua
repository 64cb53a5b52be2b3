-- Fuzzes the schedule reader. A sound file must give its own rows; any other must give well-formed rows or
-- a clear message; and no file may cost more than in proportion to its size.
-- Usage: lua5.4 spec/fuzz/schedule.lua [seed] [rounds]
package.path = "./?.lua;" .. package.path
local parse_segments = require("catenary.bridge.schedule").parse_segments
local spreadsheet = require "spec.support.spreadsheet"

local seed, rounds = tonumber(arg[1] or 1), tonumber(arg[2] or 5000)

-- stylua: ignore
local TOKENS = {
  '"', '""', ",", ";", "\t", "|", "\n", "\r", " ", "\0", "\26", ".", "-", "+", "'", "(", ")", "[", "%", "%s", "#",
  "0", "1", "1,850", "1.850", ",000", "e", "e999", "E-999", "nan", "inf", "0x10", "kN", " in ", "ton", "Total",
  "Note", "station", "weight", "(m)", "\u{A0}", "\u{FEFF}", "\u{2212}", "\u{FF11}", "\u{1F309}", "\xFF\xFE",
  "\xC3", "\x81", "\xED\xA0\x80", "\0\xD8", "\27[0m",
}

local function mutate(bytes)
  local at, kind = math.random(#bytes + 1), math.random(6)
  local before, after = bytes:sub(1, at - 1), bytes:sub(at)
  if kind == 1 then
    return before .. string.char(math.random(0, 255)) .. after:sub(2)
  elseif kind == 2 then
    return before .. after:sub(math.random(2, math.random(2, 60)))
  elseif kind == 3 then
    local start = math.random(#bytes + 1)
    return before .. bytes:sub(start, start + math.random(40)) .. after
  end
  return before .. TOKENS[math.random(#TOKENS)]:rep(kind == 4 and math.random(100) or 1) .. after
end

local function is_finite(value)
  return math.type(value) == "float" and math.abs(value) <= 1e60
end

local function is_text(value)
  return type(value) == "string" and value ~= "" and utf8.len(value) ~= nil
end

local function is_sound(row)
  return is_finite(row.station)
    and is_finite(row.weight)
    and row.weight >= 0
    and (row.deck_level == nil or is_finite(row.deck_level))
    and (row.stage == nil or math.type(row.stage) == "integer" and row.stage >= 0)
    and (row.span == nil or is_text(row.span) or math.type(row.span) == "integer" and row.span >= 1)
    and (row.name == nil or is_text(row.name))
end

local function is_clear(message)
  return is_text(message)
    and #message < 400
    and not message:find "[\0-\31]"
    and (message:find "^schedule: line %d+" or message:find "^schedule: found no header")
end

-- Returns what is wrong, or nil and whether the file gave rows.
local function examine(bytes, expected)
  local ran, rows, message = pcall(parse_segments, bytes)
  if not ran then
    return "raised " .. tostring(rows)
  elseif not rows then
    return (expected or not is_clear(message)) and "answered " .. tostring(message) or nil, false
  end
  for r = 1, math.max(#rows, 1) do
    if not (rows[r] and is_sound(rows[r])) then
      return ("row %d is malformed"):format(r)
    end
  end
  return expected and spreadsheet.difference(rows, expected), true
end

local function stop(fault, bytes)
  local shown = bytes:sub(1, 2000):gsub('[%c"\\\128-\255]', function(byte)
    return ("\\%03d"):format(byte:byte())
  end)
  io.stderr:write(('seed %d: %s\n"%s"\n'):format(seed, fault, shown))
  os.exit(false, true)
end

local function fuzz()
  local read, refused = 0, 0
  for _ = 1, rounds do
    local bytes, expected = spreadsheet.random_schedule()
    for _ = 0, 4 do
      local fault, gave_rows = examine(bytes, expected)
      if fault then
        stop(fault, bytes)
      end
      read, refused = read + (gave_rows and 1 or 0), refused + (gave_rows and 0 or 1)
      bytes, expected = mutate(bytes), nil
    end
  end
  print(
    ("%d sound files read exactly; of %d damaged, %d read and %d refused"):format(
      rounds,
      4 * rounds,
      read - rounds,
      refused
    )
  )
end

local function seconds(bytes)
  collectgarbage()
  local start = os.clock()
  local fault = examine(bytes)
  if fault then
    stop(fault, bytes)
  end
  return os.clock() - start
end

-- Each place in a file where a long run of one token could make a pattern backtrack.
local SETTINGS = {
  { "", "" },
  { "Title in", "!\nstation,weight\n1,2\n" },
  { "station,weight,x", "x\n1,2\n" },
  { "station,weight\n1", "x,2\n" },
  { 'station,weight,name\n1,2,"x"', "x\n" },
  { 'station,weight,name\n1,2,"x', 'x"\n' },
}

-- Sixteen times the size costs 16 times as much if the reader is linear, and 256 times if it is quadratic.
local function check_growth()
  local files, small = 0, 2000
  local runs = table.move(TOKENS, 1, #TOKENS, 4, { "1,2\n", 'x"\n', "Total\n" })
  for _, run in ipairs(runs) do
    for _, setting in ipairs(SETTINGS) do
      local function file(size)
        return setting[1] .. run:rep(size // #run) .. setting[2]
      end
      local function is_steep(size)
        local larger = seconds(file(16 * size))
        return larger > 0.05 and larger > 80 * seconds(file(size))
      end
      -- A second, larger try rules out a stall of the machine.
      if is_steep(small) and is_steep(2 * small) then
        stop("the cost grows faster than the size", file(100))
      end
      files = files + 1
    end
  end
  print(("%d kinds of long run cost in proportion to their size"):format(files))
end

math.randomseed(seed)
fuzz()
check_growth()
