-- What the specs of the approximate theories share.
local catenary = require "catenary"
local lu = require "luaunit"

local theories = {}

-- Every way to solve a cable but the exact one.
theories.METHODS = {
  { theory = "parabolic" },
  { theory = "parabolic", passes = 1 },
  { theory = "perturbation", order = 1 },
  { theory = "perturbation", order = 2 },
  { theory = "perturbation", order = 3 },
}

function theories.down(force)
  return { 0, 0, -force }
end

-- The cable of case 12, and its hanger if `hanger` is true.
function theories.sine_cable(hanger)
  local run = 120 * math.cos(math.pi / 6)
  local cable = catenary.cable { from = { 0, 0, 0 }, to = { run, 0, 60 }, length = 121.2, EA = 2.9704e7 }
  cable:add(catenary.load.varying {
    force = function(s)
      return theories.down(517.968 * math.sin(math.pi * s / 121.2))
    end,
  })
  return hanger and cable:add(catenary.load.point { station = 2 * run / 3, force = theories.down(1e4) })
    or cable
end

-- The cables of case 13.
function theories.one_load_cable()
  local cable = catenary.cable { from = { 0, 0, 0 }, to = { 304.8, 0, 0 }, length = 312.6658, EA = 7.18404e7 }
  cable.weight = 46.12
  return cable:add(catenary.load.point { s = 125.8207, force = theories.down(35586) })
end

function theories.patch_cable()
  local cable = catenary.cable { from = { 0, 0, 0 }, to = { 200, 0, -2 }, length = 200.4198, EA = 1.048e8 }
  cable.weight = 40
  return cable:add(
    catenary.load.point { s = 40.198, force = theories.down(2e4) },
    catenary.load.point { s = 90.264, force = theories.down(1.5e4) },
    catenary.load.uniform { s = { 40.198, 90.264 }, force = theories.down(90) }
  )
end

function theories.distance(a, b)
  return math.sqrt((a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2 + (a[3] - b[3]) ^ 2)
end

function theories.assert_relative(value, expected, fraction)
  lu.assertAlmostEquals(value, expected, fraction * math.abs(expected))
end

function theories.assert_refused(words, shape, message, code)
  lu.assertNil(shape)
  lu.assertStrContains(message, words)
  lu.assertEquals(code, "unsupported")
end

return theories
