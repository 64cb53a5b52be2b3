-- The textbook cable under its weight and point forces, for building models with known answers and
-- for checking results. Vectors are plain lists.
local hanging = {}

function hanging.add(a, b, k)
  k = k or 1
  return { a[1] + k * b[1], a[2] + k * b[2], a[3] + k * b[3] }
end

function hanging.scale(a, k)
  return { k * a[1], k * a[2], k * a[3] }
end

function hanging.norm(a)
  return math.sqrt(a[1] ^ 2 + a[2] ^ 2 + a[3] ^ 2)
end

-- NaN exceeds every bound.
function hanging.exceeds(value, bound)
  return value > bound or value ~= value or bound ~= bound
end

function hanging.between(low, high)
  return low + (high - low) * math.random()
end

function hanging.decades(low, high)
  return 10 ^ hanging.between(low, high)
end

function hanging.anywhere(size)
  return { hanging.between(-size, size), hanging.between(-size, size), hanging.between(-size, size) }
end

local GAUSS = { [-0.7745966692414834] = 5 / 18, [0] = 8 / 18, [0.7745966692414834] = 5 / 18 }

-- The integral of 1 / tension, while the vertical part grows from v to v + load.
local function inverse_tension(h, v, load, length)
  local t0, t1 = math.sqrt(h * h + v * v), math.sqrt(h * h + (v + load) ^ 2)
  if load < 0.01 * math.min(t0, t1) then
    local sum = 0
    for x, share in pairs(GAUSS) do
      sum = sum + share / math.sqrt(h * h + (v + load * (1 + x) / 2) ^ 2)
    end
    return sum * length
  end
  local function rising(vertical, tension)
    return vertical >= 0 and vertical + tension or h * h / (tension - vertical)
  end
  return math.log(rising(v + load, t1) / rising(v, t0)) * length / load
end

-- From the first end to the second, and the tension vector that arrives there.
function hanging.reach(force, length, EA, weight)
  local h, v, load = math.sqrt(force[1] ^ 2 + force[2] ^ 2), force[3], weight * length
  local last = { force[1], force[2], v + load }
  local across = length / EA + (h > 0 and inverse_tension(h, v, load, length) or 0)
  local up = (v + load / 2) * length * (1 / EA + 2 / (hanging.norm(force) + hanging.norm(last)))
  return { force[1] * across, force[2] * across, up }, last
end

-- How far one solved span is from closing, over its length. `points` lists { s, force } on it.
local function span_gap(span, cable, points)
  local left, force, s = hanging.add(span.to, span.from, -1), span.force_from, 0
  local loose = 0
  for i = 1, #points + 1 do
    local stop = points[i] and points[i][1] or span.length
    if cable.weight == 0 and span.slack and span:tension((s + stop) / 2) == 0 then
      loose = loose + stop - s
    elseif stop > s then
      local step
      step, force = hanging.reach(force, stop - s, cable.EA, cable.weight)
      left = hanging.add(left, step, -1)
    end
    force, s = points[i] and hanging.add(force, points[i][2], -1) or force, stop
  end
  return math.max(0, hanging.norm(left) - loose) / span.length, force
end

local function points_on(cable, start, stop)
  local points = {}
  for _, load in ipairs(cable.loads) do
    if load.s > start + 1e-12 * start and load.s <= stop + 1e-12 * stop then
      points[#points + 1] = { math.min(load.s, stop) - start, load.force }
    end
  end
  table.sort(points, function(a, b)
    return a[1] < b[1]
  end)
  return points
end

-- Closure of every span, equal tension over every pulley and balance at every node, from the
-- forces at the spans' first ends alone. Returns the first fault in words, or nil.
function hanging.fault(result)
  local pulls, greatest, steps = {}, 0, {}
  local function pull(node, force, sign)
    pulls[node] = hanging.add(pulls[node] or { 0, 0, 0 }, force, sign)
  end
  for number, cable in ipairs(result.cables) do
    local start, from, spans = 0, cable.from, result[cable].spans
    for k, span in ipairs(spans) do
      local to = cable.over and cable.over[k] or cable.to
      to = type(to) == "table" and k < #spans and to[1] or to
      local points = points_on(cable, start, start + span.length)
      local gap, arriving = span_gap(span, cable, points)
      if hanging.exceeds(gap, 1e-9) then
        return ("cable %d misses its chord by %.3g"):format(number, gap)
      end
      pull(from, span.force_from, 1)
      pull(to, arriving, -1)
      greatest = math.max(greatest, span.max_tension, cable.EA < math.huge and 1e-6 * cable.EA or 1e-6)
      local pinned = #points > 0 and points[#points][1] > span.length * (1 - 1e-9)
      if k < #spans and not pinned then
        steps[#steps + 1] = math.abs(hanging.norm(arriving) - hanging.norm(spans[k + 1].force_from))
      end
      start, from = start + span.length, to
    end
  end
  if math.max(0, table.unpack(steps)) > 1e-9 * greatest then
    return "the tension steps at a pulley"
  end
  for number, node in ipairs(result.nodes) do
    local sum, moved = pulls[node], result[node].displacement
    for _, load in ipairs(node.loads) do
      sum = hanging.add(sum, load.force)
    end
    for axis, letter in ipairs { "x", "y", "z" } do
      local left = sum[axis] - (node.spring and node.spring[axis] * moved[axis] or 0)
      if node.fixed:find(letter) and moved[axis] ~= 0 then
        return ("node %d has moved in a fixed axis"):format(number)
      elseif not node.fixed:find(letter) and hanging.exceeds(math.abs(left), 1e-9 * greatest) then
        return ("node %d is out of balance by %.3g of %.3g"):format(number, left, greatest)
      end
    end
  end
end

return hanging
