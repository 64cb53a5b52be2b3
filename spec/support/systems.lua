-- What the specs of nets and pulleys share.
local audit = require "spec.support.audit"
local catenary = require "catenary"
local lu = require "luaunit"

local systems = {}

function systems.support(at, name)
  return catenary.node { at = at, fixed = "xyz", name = name }
end

-- A node with these fields, and the load on it.
function systems.loaded(force, fields)
  local load = catenary.load.point { force = force }
  return catenary.node(fields):add(load), load
end

-- Takes a solver or a list of cables. Returns the result, once it has passed the audit.
function systems.solve(solver)
  local result = assert((catenary.type(solver) and solver or catenary.solver(solver)):solve())
  audit.check(result)
  return result
end

function systems.assert_vector(vector, expected, margin)
  for i = 1, 3 do
    lu.assertAlmostEquals(vector[i], expected[i], margin, "component " .. i)
  end
end

-- Two results of the same cables and nodes.
function systems.assert_same(result, other, margin)
  local force = 0
  for _, cable in ipairs(other.cables) do
    force = math.max(force, other[cable].max_tension)
  end
  for _, cable in ipairs(other.cables) do
    for k, span in ipairs(other[cable].spans) do
      local own = result[cable].spans[k]
      lu.assertAlmostEquals(own.length, span.length, margin * span.length)
      systems.assert_vector(own.to, span.to, margin * other[cable].length)
      systems.assert_vector(own.force_from, span.force_from, margin * force)
    end
  end
end

-- `patterns` are what the message must match; the rest is what the call returned.
function systems.assert_failure(code, patterns, result, message, actual_code)
  lu.assertNil(result)
  lu.assertEquals(actual_code, code, message)
  for _, pattern in ipairs(patterns) do
    lu.assertStrContains(message, pattern, true)
  end
end

-- The cable of case 9. Returns its solver, the cable and the pulley.
function systems.rail(at, fixed, EA)
  local pulley = catenary.node { name = "Pulley", at = at, fixed = fixed }
  local cable = catenary.cable {
    name = "Rope",
    from = { 0, 0, 0 },
    to = { 300, 0, 50 },
    length = 500,
    EA = EA or 1.288e7,
  }
  cable.weight, cable.over = 62.0679, { pulley }
  return catenary.solver { cable }, cable, pulley
end

-- Where f changes sign between a and b.
function systems.bisect(f, a, b)
  local rises = f(a) < 0
  for _ = 1, 60 do
    if (f((a + b) / 2) < 0) == rises then
      a = (a + b) / 2
    else
      b = (a + b) / 2
    end
  end
  return a
end

-- The textbook catenary of unit weight between level ends: its length, end tension and sag.
function systems.level_span(run, horizontal_tension)
  local growth = math.exp(run / (2 * horizontal_tension))
  local tension = horizontal_tension * (growth + 1 / growth) / 2
  return horizontal_tension * (growth - 1 / growth), tension, tension - horizontal_tension
end

-- The end tension of that catenary, from its length.
function systems.level_tension(run, length)
  local logarithm = systems.bisect(function(x)
    return systems.level_span(run, run * math.exp(x)) - length
  end, -4, 8)
  return (select(2, systems.level_span(run, run * math.exp(logarithm))))
end

return systems
