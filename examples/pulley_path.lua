-- The pulley of pulley_equilibria.lua is driven along its rail: first held at each x, then pushed by a force.
-- Usage: lua5.4 examples/pulley_path.lua [report.html]                        Units: metres and newtons
local catenary = require "catenary"

local pulley = catenary.node { name = "Pulley", at = { 0, 0, 100 }, fixed = "xyz" }
local cable = catenary.cable {
  name = "Cable",
  from = { 0, 0, 0 },
  to = { 300, 0, 50 },
  over = { { pulley, s = 110 } },
  length = 500,
  EA = 1.288e7,
  weight = 62.0679,
}
local solver = catenary.solver { cable }
local report =
  catenary.report.new { title = "Snap-through of a pulley", units = { length = "m", force = "N" } }

-- Held. Between the folds the cable can hang in three ways; at a fold it slips over the pulley.
local held = assert(solver:trace {
  from = 20,
  to = 290,
  set = function(x)
    pulley.at = { x, 0, 100 }
  end,
})
print(
  ("Held: the cable slips at x = %.3f m going out, and at %.3f m coming back"):format(
    table.unpack(held.folds)
  )
)
report:add_plot(catenary.report.path_plot {
  title = "The pulley held at each x",
  path = held,
  parameter = { "Pulley at x", unit = "m" },
  quantity = { "Force that holds it", unit = "N" },
  value = function(result)
    return result[pulley].reaction.x
  end,
})

-- Pushed. The first fold is the most force that it resists.
local push = catenary.load.point { force = { 0, 0, 0 } }
pulley:add(push).fixed = "yz"
local function set_push(force)
  push.force = { force, 0, 0 }
end
local pushed = assert(solver:trace { from = 0, to = 6000, set = set_push })
report:add_plot(catenary.report.path_plot {
  title = "The pulley pushed along its rail",
  path = pushed,
  parameter = { "Push", unit = "N" },
  quantity = { "Pulley at x", unit = "m" },
  value = function(result)
    return result[pulley].position.x
  end,
})

-- One newton more, and it snaps through.
local limit = pushed.folds[1]
for _, stage in ipairs { { "At rest", 0 }, { "About to snap", limit - 1 }, { "Snapped", limit + 1 } } do
  set_push(stage[2])
  local result = assert(solver:solve())
  report:add(result, {
    name = stage[1],
    figures = { { "Push", stage[2], unit = "N" }, { "Pulley at x", result[pulley].position.x, unit = "m" } },
  })
end
print(("Pushed: it snaps through at %.2f N, and back at %.2f N\n"):format(table.unpack(pushed.folds)))
print(report:summary())
assert(report:write_html(arg[1] or "pulley_path.html"))
