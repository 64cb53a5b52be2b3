-- Writes random scripts against the Lua interface, as lists of one-line steps. Most calls make sense, so that
-- the models reach the solvers; a share of their values is extreme or of the wrong type.
--
-- The scripts use a few variables of each kind: c (cables), n (nodes), l (loads), v (solvers), r (results)
-- and h (shapes). `answer(...)` stands round each call that may return `nil, message, code`.
local random = math.random

-- stylua: ignore
local EXTREMES = {
  "0", "-0.0", "-1", "1", "1e-320", "1e-200", "1e-60", "1e-30", "1e-15", "1e-9", "1e9", "1e15", "1e30", "1e60",
  "-1e60", "1e200", "math.huge", "-math.huge", "0/0", "math.maxinteger", "math.mininteger", "2^31",
}
-- stylua: ignore
local STRANGERS = {
  "nil", "true", "false", "''", "'12'", "'x\\0y'", "('\\u{E9}'):rep(300)", "{}", "{1, 2}", "{1, 2, 3, 4}", "{{}}",
  "{x = 1, y = 2}", "{1, nil, 3}", "type", "io.stdout", "coroutine.running()", "c1", "n1", "l1", "v1", "r1", "h1",
  "setmetatable({}, { __index = function() return 1 end })",
}

-- A $word in a template is replaced by one of the templates of that rule.
-- stylua: ignore
local RULES = {
  c = { "c1", "c1", "c2", "c2", "c3", "c4" },
  n = { "n1", "n1", "n2", "n3" },
  l = { "l1", "l2", "l3", "l4", "l5" },
  v = { "v1", "v1", "v2" },
  r = { "r1", "r2" },
  h = { "h1", "h2" },
  object = { "$c", "$n", "$l", "$v", "$r", "$h" },

  coordinate = { "0", "0", "10", "50", "100", "-$small", "$small", "$s" },
  place = { "{$coordinate, 0, $coordinate}", "{$coordinate, $coordinate, $coordinate}", "{x = $s, y = 0, z = $small}" },
  tip = { "$place", "$place", "$n" },
  component = { "0", "$small", "-$small", "-$s" },
  force = { "{0, 0, -$s}", "{0, 0, -$small}", "{$component, $component, $component}" },
  EA = { "1e3", "1e5", "1e7", "1e10", "math.huge" },
  weight = { "0", "1", "1", "$small", "$small", "-1", "1e-9" },
  target = { "length = $length", "length = $length", "length = $length", "length = 100", "sag = $small",
    "horizontal_tension = $large", "tension = $large" },
  pulley = { "$n", "{$n, s = $s}" },
  over = { "{$pulley}", "{$pulley}", "{n2, n3}", "{$pulley, $pulley}", "{}" },
  fixed = { "''", "''", "'xyz'", "'xyz'", "'yz'", "'y'", "'z'", "'xy'" },
  range = { "{$small, $s}", "{0, $s}" },
  profile = { "{{0, $force}, {$s, $force}}", "{{$small, $force}, {20, $force}, {20, $force}, {60, $force}}",
    "function(s) return {0, math.sin(s / 9), -1} end", "function(s) return s < $s and $force or $force end",
    "function(s) if s > $s then $mischief end return $force end" },
  theory = { "'exact'", "'parabolic'", "'perturbation'" },
  count = { "1", "2", "3" },
  watcher = { "function(i) return i < $count end", "function(i) if i == $count then $mischief end end" },
  option = { "", "", "", "", "theory = $theory", "theory = 'parabolic', passes = $count", "name = 'v'",
    "theory = 'perturbation', order = $count", "max_iterations = $count", "tolerance = 1e-4", "tolerance = 1e-15",
    "on_iteration = $watcher" },

  cable = { "catenary.cable { from = $tip, to = $tip, $target, EA = $EA, weight = $weight, $extra }" },
  extra = { "", "", "over = $over", "alpha = 1e-5", "alpha = 1e-5, strength = $large, name = 'c'" },
  node = { "catenary.node { at = $place, fixed = $fixed }", "catenary.node { at = $place, spring = {$s, $s, $s} }" },
  where = { "s = $s", "station = $s", "station = $small", "s = 0" },
  stretch = { "", "s = $range", "station = $range" },
  load = { "catenary.load.point { force = $force, $where }", "catenary.load.point { force = $force, $where }",
    "catenary.load.point { force = $force }", "catenary.load.uniform { force = $force, $stretch }",
    "catenary.load.uniform { force = $force, per = 'span', $stretch }", "catenary.load.varying { force = $profile }",
    "catenary.load.varying { force = $profile, s = $range }", "catenary.load.thermal { change = $component }",
    "catenary.load.wind { velocity = $force, diameter = 0.03, drag = 1, density = $small }" },

  change = { "$c.$target", "$c.$target", "$c.from = $tip", "$c.to = $tip", "$c.EA = $EA", "$c.weight = $weight",
    "$c.over = $over", "$c.alpha = $small", "$n.at = $place", "$n.fixed = $fixed", "$n.spring = {$s, 0, $s}",
    "$l.force = $force", "$l.$where", "$l.s = $range", "$l.s = nil", "$v.theory = $theory", "$v.theory = nil",
    "$v.on_iteration = $watcher", "$v.on_iteration = nil", "$v.max_iterations = nil", "$object[$key] = $s",
    "$c:add($l)", "$c:add($l)", "$c:add($l, $l)", "$c:add($load)", "$c:add($load)", "$c:remove($l)",
    "$c:remove(table.unpack($c.loads))", "$n:add($l)", "$n:add(catenary.load.point { force = $force })",
    "$n:remove($l)", "$v:add($c)", "$v:add($c, $c)", "$v:remove($c)" },
  key = { "'name'", "'lenght'", "'loads'", "'solve'", "'force'", "'tension'", "1" },
  mischief = { "$change", "$change", "$c = $cable", "$l = $load", "collectgarbage()", "error('planted')",
    "error(PLANTED)", "coroutine.yield()", "once(function() $solve end)", "once(function() $search end)" },

  solve = { "$r = answer($v:solve()) or r1", "$r = answer($v:solve()) or r1", "$r = answer($v:freeze()) or r1",
    "$h = answer($c:solve()) or h1", "$h = answer($c:solve { $option }) or h1" },
  setting = { "c1.length = x", "c1.weight = x / 50", "n1.at = {x, 0, 0}", "c2.to = {100, 0, x - 100}",
    "c1.length = x; if x > $length then $mischief end" },
  condition = { "r[c1].max_tension - $large", "r[c1].lowest_point.z + $small", "{r.energy}", "1",
    "math.sqrt(r.energy)" },
  search = {
    "answer($v:find { guess = {$length}, set = function(values) local x = values[1]; $setting end, \z
      conditions = function(r) return r[c1] and $condition end })",
    "answer($v:trace { from = $length, to = $length, steps = $count, set = function(x) $setting end })",
    "answer($v:equilibria())" },
  method = { "c1.add", "c1.solve", "n1.remove", "v1.solve", "v1.find", "v1.trace", "v1.add", "h1.sample", "h1.force" },
  look = { "answer($h:position($s))", "answer($h:force($s))", "answer($h:tension($h.length))",
    "answer($h:sample($count))",
    "answer($h:abscissa($small))", "answer($h:abscissa($l))", "answer($h:abscissa($n))", "answer($h:stiffness())",
    "$h = $r[$c] or h1", "$h = $h.spans[$count] or h1", "look($r[$n])", "look($object[$key])",
    "look(tostring($object))",
    "answer($method($object, $object))", "answer(catenary.span($coordinate, $coordinate, $length, $EA, $weight))",
    "answer(catenary.compare($c))" },
  step = { "$change", "$change", "$change", "$change", "$solve", "$solve", "$solve", "$look", "$look", "$rare" },
  rare = { "$c = $cable", "$c = $cable", "$n = $node", "$l = $load", "$v = catenary.solver { $c, $option }",
    "$search", "$search", "collectgarbage()", "later(function() $change end)" },
}

local RANGES = { small = { 0.1, 12 }, s = { 0, 90 }, length = { 60, 220 }, large = { 50, 3000 } }

-- The rules that stand for a value, which may therefore be replaced by any other.
local IS_VALUE = {}
for name in ("place tip force EA weight over fixed range profile theory count watcher"):gmatch "%a+" do
  IS_VALUE[name] = true
end

local function pick(list)
  return list[random(#list)]
end

local function expand(template, wildness)
  return (
    template:gsub("%$(%a+)", function(name)
      local range = RANGES[name]
      if (range or IS_VALUE[name]) and random() < wildness then
        return "(" .. pick((range or random(2) == 1) and EXTREMES or STRANGERS) .. ")"
      elseif range then
        return ("%.1f"):format(range[1] + random() * (range[2] - range[1]))
      end
      return expand(pick(RULES[name]), wildness)
    end)
  )
end

-- It gives every variable a value.
local OPENING = {
  "n1, n2, n3 = catenary.node { at = {50, 0, -5} }, $node, $node",
  "c1 = catenary.cable { from = {0, 0, 0}, to = {100, 0, 0}, length = 110, EA = 1e6, weight = 1 }",
  "v1, v2 = catenary.solver { c1 }, catenary.solver { c1 }; r1, h1 = v1:solve(), c1:solve(); r2, h2 = r1, h1",
  "c2, c3, c4 = catenary.cable { from = n1, to = {100, 0, 10}, length = 70, EA = $EA, weight = 1 }, $cable, $cable",
  "l1, l2, l3, l4, l5 = $load, $load, $load, $load, $load",
}
local LAYOUTS =
  { "", "c1.to = n1; v1:add(c2)", "c1.over = {n1}; n1:add(catenary.load.point { force = $force })" }
LAYOUTS[4] = "c1.over = {n1}; n1.fixed = 'yz'; n1.at = {50, 0, $small}"

-- The same seed gives the same steps. The first is the opening.
return function(seed)
  math.randomseed(seed)
  local opening
  repeat
    opening = expand(table.concat(OPENING, "; ") .. "; " .. pick(LAYOUTS), 0)
  until pcall(
      load(opening, "=opening", "t", setmetatable({ catenary = require "catenary" }, { __index = _G }))
    )
  local steps, wildness = { opening }, pick { 0, 0.03, 0.2 }
  for i = 2, 50 do
    steps[i] = expand("$step", wildness)
  end
  return steps
end
