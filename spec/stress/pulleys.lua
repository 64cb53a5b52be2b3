-- Random cables over pulleys, laid out from chosen forces so that one equilibrium is known. Each
-- function builds and solves one, and returns its fault in words, or nil.
local catenary = require "catenary"
local hanging = require "spec.stress.hanging"
local add, scale, norm, between, decades =
  hanging.add, hanging.scale, hanging.norm, hanging.between, hanging.decades

local pulleys = {}

-- A pulley at `place` that the cable pulls with `pull`.
local function pulley(kind, place, pull, size, solver)
  local at = math.random() < 0.5 and place or add(place, hanging.anywhere(size / 10))
  local node = catenary.node { at = at }
  if kind == "fixed" then
    node.at, node.fixed = place, "xyz"
  elseif kind == "rail" then
    node.at, node.fixed = { at[1], place[2], place[3] }, "yz"
    node:add(catenary.load.point { force = { -pull[1], 0, 0 } })
  elseif kind == "hung" then
    local length, own = size * decades(-2, -0.5), norm(pull) / 100
    pull = add(pull, { 0, 0, -own })
    local anchor = add(place, pull, -length / norm(pull))
    solver:add(catenary.cable { from = anchor, to = node, length = length, EA = math.huge })
    node:add(catenary.load.point { force = { 0, 0, -own } })
  else
    node:add(catenary.load.point { force = scale(pull, -1) })
  end
  return node
end

-- `heaviness` is the weight of a span over the tension. `kinds` has one entry for each pulley.
local function lay_out(kinds, heaviness, stiffness)
  local size, tension = decades(0, 3), decades(0, 7)
  local EA, weight = tension * stiffness, heaviness * tension / size
  local solver, over, places, abscissae = catenary.solver {}, {}, {}, {}
  local place, arriving, length, first = { 0, 0, 0 }, nil, 0, nil
  for k = 1, #kinds + 1 do
    local slope = (k % 2 * 2 - 1) * between(0.2, 1)
    local force = { 1, between(-0.3, 0.3), slope - heaviness / 2 }
    force = scale(force, (arriving and norm(arriving) or tension) / norm(force))
    first = first or force
    if arriving then
      over[k - 1] = pulley(kinds[k - 1], place, add(force, arriving, -1), size, solver)
      places[over[k - 1]], abscissae[k - 1] = place, length
    end
    local span, step = size * between(0.3, 1)
    step, arriving = hanging.reach(force, span, EA, weight)
    place, length = add(place, step), length + span
  end
  local rope =
    catenary.cable { from = { 0, 0, 0 }, to = place, over = over, length = length, EA = EA, weight = weight }
  solver:add(rope)
  return {
    solver = solver,
    rope = rope,
    over = over,
    places = places,
    abscissae = abscissae,
    first = first,
    size = size,
  }
end

local function is_known(model, result)
  for k, node in ipairs(model.over) do
    if math.abs(result[model.rope]:abscissa(node) - model.abscissae[k]) > 1e-6 * model.size then
      return false
    end
  end
  return norm(add(result[model.rope].force_from, model.first, -1)) < 1e-6 * norm(model.first)
end

-- Between any two pulleys that can travel, one that cannot.
local function some_kinds(count)
  local kinds = {}
  for k = 1, count do
    local travels = k > 1 and (kinds[k - 1] == "rail" or kinds[k - 1] == "free")
    kinds[k] = ({ "fixed", "hung", "rail", "free" })[math.random(travels and 2 or 4)]
  end
  return kinds
end

local function any_stiffness()
  return math.random() < 0.25 and math.huge or decades(2, 8)
end

-- A light cable has the one equilibrium, which must be found with no hint.
function pulleys.light()
  local heaviness = math.random() < 0.25 and 0 or decades(-3, -1.7)
  local kinds = some_kinds(math.random(6))

  local model = lay_out(kinds, heaviness, any_stiffness())
  local result, message, code = model.solver:solve()
  if code == "indeterminate" and heaviness == 0 and model.rope.EA == math.huge then
    -- Rigid all through, it holds any multiple of its forces, unless a load on a pulley fixes them.
    return table.concat(kinds):gsub("fixed", "") ~= "" and message or nil
  end
  return message
    or hanging.fault(result)
    or not result.stable and "an unstable state"
    or not is_known(model, result) and "another state"
    or nil
end

-- A target in place of the length must give that length back.
function pulleys.target()
  local model = lay_out(some_kinds(math.random(4)), decades(-2.5, -1.7), any_stiffness())
  for _, node in ipairs(model.over) do
    if #node.loads > 0 then
      node.spring = scale({ 1, 1, 1 }, norm(model.first) / model.size)
      node.at = model.places[node]
    end
  end
  model.rope.tension = norm(model.first)
  local result, message = model.solver:solve()
  return message or hanging.fault(result) or not is_known(model, result) and "another state" or nil
end

-- The known state of a heavy cable may be unstable, but it must be among the equilibria, and a
-- solve from each stable one must stay there.
function pulleys.heavy()
  local model = lay_out(some_kinds(1), decades(-1, 0.7), any_stiffness())
  local list, message = model.solver:equilibria()
  local found = false
  for _, result in ipairs(list or {}) do
    found, message = found or is_known(model, result), message or hanging.fault(result)
    if result.stable and not message then
      local s = result[model.rope]:abscissa(model.over[1])
      model.rope.over = { { model.over[1], s = s } }
      local again, why = model.solver:solve()
      local moved = again and math.abs(again[model.rope]:abscissa(model.over[1]) - s) > 1e-6 * model.size
      message = why or moved and "a stable state was left" or nil
    end
  end
  return message or not found and "the known state is missing" or nil
end

-- Chairs on a lift: point forces that may come to rest on a sheave. Any stable state will do.
function pulleys.lift()
  local kinds = {}
  for k = 1, math.random(8) do
    kinds[k] = "fixed"
  end
  local model = lay_out(kinds, math.random() < 0.3 and 0 or decades(-2, -1), any_stiffness())
  local rope, count = model.rope, math.random(2 * #kinds + 2, 40)
  rope.length = rope.length * between(1.0005, 1.01)
  for i = 1, count do
    local force = { 0, 0, -norm(model.first) * between(0.01, 0.05) }
    rope:add(catenary.load.point { s = rope.length * (i - between(0.3, 0.7)) / count, force = force })
  end
  local result, message = model.solver:solve()
  return message or hanging.fault(result) or not result.stable and "an unstable state" or nil
end

return pulleys
