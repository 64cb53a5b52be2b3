-- Assertions on numbers and on lists of numbers, such as vectors.
local lu = require "luaunit"

local near = {}

local function as_list(value)
  return type(value) == "number" and { value } or value
end

-- Of a number, or of a list.
function near.size(value)
  local sum = 0
  for _, part in ipairs(as_list(value)) do
    sum = sum + part * part
  end
  return math.sqrt(sum)
end

local function written(value)
  local parts = {}
  for i, part in ipairs(as_list(value)) do
    parts[i] = ("%.15g"):format(part)
  end
  return table.concat(parts, ", ")
end

-- Fails unless `value` is within the distance `margin` of `expected`.
function near.absolute(value, expected, margin, what)
  local difference = {}
  for i, part in ipairs(as_list(expected)) do
    difference[i] = as_list(value)[i] - part
  end
  local miss = near.size(difference)
  if miss > margin or miss ~= miss then
    local form = "%s is %s, not %s: off by %.3g, where %.3g is allowed"
    lu.fail(form:format(what or "the value", written(value), written(expected), miss, margin))
  end
end

-- The same, within a fraction of the size of `expected`.
function near.relative(value, expected, fraction, what)
  near.absolute(value, expected, fraction * near.size(expected), what)
end

return near
