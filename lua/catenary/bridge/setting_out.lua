-- Works back from the finished bridge to what the site cuts, marks and sets out. Each step returns true,
-- or `nil, message, code`.
local catenary = require "catenary.core"
local check = require "catenary.check"
local model = require "catenary.bridge.model"

local setting_out = {}

-- Hangers weigh about a hundredth of the deck, and each pass cuts the error by as much or more.
local MOST_PASSES = 50
local SETTLED = 1e-10

---The towers stand upright when every span pulls along x as hard as the main one.
---@param bridge table
---@return catenary.Result?, string?, string?
local function balance(bridge)
  local main = bridge.spans[bridge.main_span]
  local shape, message, code = main.cable:solve()
  if not shape then
    return nil, message, code
  end
  for _, span in ipairs(bridge.spans) do
    if span ~= main then
      span.cable.horizontal_tension = shape.force_from.x * span.run / (span.to.x - span.from.x)
    end
  end
  return bridge.solver:solve()
end

---@param hanger { EA: number, weight: number? }
---@param height number
---@param deck_weight number
---@return number?, string?, string?
local function hanger_length(hanger, height, deck_weight)
  if hanger.EA == math.huge then
    return height
  end
  local shape, message, code = catenary
    .cable({
      name = "hanger",
      from = { 0, 0, 0 },
      to = { 0, 0, height },
      tension = deck_weight,
      EA = hanger.EA,
      weight = hanger.weight,
    })
    :solve()
  return shape and shape.length, message, code
end

---Fits the hanger between its band and the deck, and adds its weight to the band's load.
---@param bridge table
---@param segment catenary.bridge.Segment
---@param shape catenary.Shape
---@return number? change of the load, relative
---@return string?, string?
local function fit_hanger(bridge, segment, shape)
  local band_level = shape:position(shape:abscissa(segment.load)).z
  segment.hanger_height = band_level - segment.deck_level
  if segment.hanger_height <= 0 then
    local cause = "the band of %s is at level %.6g, not above its deck at %.6g"
    return nil, cause:format(check.describe(segment.name), band_level, segment.deck_level), "unreachable"
  elseif not bridge.hanger or segment.weight == 0 then
    return 0
  end
  local deck_weight = segment.weight * bridge.share
  local length, message, code = hanger_length(bridge.hanger, segment.hanger_height, deck_weight)
  if not length then
    return nil, message, code
  end
  local before, load = -segment.load.force.z, deck_weight + length * (bridge.hanger.weight or 0)
  segment.hanger_length, segment.load.force = length, { 0, 0, -load }
  return math.abs(load - before) / load
end

---@param bridge table
local function cut(bridge)
  for _ = 1, MOST_PASSES do
    local result, message, code = balance(bridge)
    local worst = 0
    for _, segment in ipairs(bridge.segments) do
      if result and segment.deck_level then
        local change
        change, message, code = fit_hanger(bridge, segment, result[bridge.cables[segment.span]])
        result, worst = change and result, math.max(worst, change or 0)
      end
    end
    if not result then
      return nil, message, code
    elseif worst <= SETTLED then
      return bridge.solver:freeze()
    end
  end
  return nil, "the hangers' lengths and weights do not settle; check hanger.weight", "no_convergence"
end

---@param bridge table
local function finish(bridge)
  model.lock(bridge, nil)
  local state, message, code = model.solve(bridge)
  if not state then
    return nil, message, code
  end
  bridge.finished = state
  for _, span in ipairs(bridge.spans) do
    span.length = span.cable.length
  end
  for _, segment in ipairs(bridge.segments) do
    segment.s = segment.load.s
    segment.finished_position = state.spans[segment.span].shape:position(segment.s)
  end
  return true
end

---A tape follows the stretched cable: its reading is the stretched length of the part up to the band.
---@param bridge table
---@param segment catenary.bridge.Segment
local function mark_band(bridge, segment)
  local shape = bridge.free.spans[segment.span].shape
  segment.free_position = shape:position(segment.s)
  local part = catenary.cable {
    from = shape.from,
    to = segment.free_position,
    horizontal_tension = shape.horizontal_tension,
    EA = bridge.cable.EA,
    weight = bridge.cable.weight,
  }
  local solved, message, code = part:solve()
  segment.mark = solved and solved.stretched_length
  return solved, message, code
end

---@param bridge table
local function hang_free(bridge)
  model.hang(bridge, {})
  local state, message, code = model.solve(bridge)
  if not state then
    return nil, message, code
  end
  bridge.free = state
  for i, tower in ipairs(bridge.towers) do
    tower.pre_offset = state.saddles[i].offset
  end
  for _, segment in ipairs(bridge.segments) do
    state, message, code = mark_band(bridge, segment)
    if not state then
      return nil, message, code
    end
  end
  return true
end

---@param bridge table
local function tabulate_sags(bridge)
  model.lock(bridge, bridge.setting.saddles == "locked" and model.offsets(bridge.free) or nil)
  bridge.sag_setting = {}
  for i, temperature in ipairs(bridge.setting.temperatures) do
    model.warm(bridge, temperature)
    local state, message, code = model.solve(bridge)
    if not state then
      return nil, message, code
    end
    bridge.sag_setting[i] = state
  end
  return true
end

local STEPS = {
  { "the finished bridge", cut },
  { "the finished bridge", finish },
  { "the free cable", hang_free },
  { "the sag-setting table", tabulate_sags },
}

---Fills in every figure, and leaves the model as the finished bridge with its saddles free.
---@param bridge table after `model.build`
---@return true? done
---@return string? message
---@return string? code
function setting_out.work_out(bridge)
  for _, step in ipairs(STEPS) do
    local done, message, code = step[2](bridge)
    if not done then
      return nil, ("%s: %s: %s"):format(bridge.what, step[1], message), code
    end
  end
  model.hang(bridge, bridge.segments)
  model.lock(bridge, nil)
  model.warm(bridge, bridge.temperature)
  return true
end

return setting_out
