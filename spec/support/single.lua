-- What the specs of one cable share.
local audit = require "spec.support.audit"
local catenary = require "catenary"

local single = {}

-- From the origin to `to`. The list part of `fields` holds its loads.
function single.cable(to, fields)
  local named = { from = { 0, 0, 0 }, to = to }
  for key, value in pairs(fields) do
    named[key] = type(key) == "string" and value or nil
  end
  return catenary.cable(named):add(table.unpack(fields))
end

-- The shape, once an independent integration of the cable equation has confirmed it.
function single.audited(cable)
  local result = assert(catenary.solver { cable }:solve())
  audit.check(result)
  return result[cable]
end

-- A force of this size downward, at `s`.
function single.hung(s, size)
  return catenary.load.point { s = s, force = { 0, 0, -size } }
end

return single
