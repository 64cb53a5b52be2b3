-- Draws a figure on three axes, in parallel projection, before the far walls of a box.
local axis = require "catenary.report.axis"
local chart = require "catenary.report.chart"
local colours = require "catenary.report.colours"
local legend = require "catenary.report.legend"
local svg = require "catenary.report.svg"

local view = {}

local AZIMUTH, TILT = -60, 28 -- degrees
local MOST_HEIGHT = 430
local SIDE, FOOT = 110, 56 -- room for labels
local THINNEST = 0.18 -- no side of the box is less than this part of the longest
local TALLEST = 0.35 -- exaggeration makes the box no taller than this part of its length

-- The ranges of x, y and z, and the exaggeration of z.
local function box_round(figure)
  local lists = svg.point_lists(figure.series)
  local box = { axis.range(lists, 1), axis.range(lists, 2), axis.range(lists, 3) }
  local across, up = math.max(axis.extent(box[1]), axis.extent(box[2])), axis.extent(box[3])
  local noise = axis.NOISE * math.max(axis.largest(box[1]), axis.largest(box[2]), axis.largest(box[3]))
  local exaggeration = figure.exaggeration
    or up > noise and chart.round_exaggeration(TALLEST * across / up)
    or 1
  local longest = math.max(across, up * exaggeration)
  longest = longest > noise and longest or math.max(2, 1e3 * noise)
  for i, range in ipairs(box) do
    local least = THINNEST * longest / (i == 3 and exaggeration or 1)
    box[i] = axis.resized(range, math.max(least, 1.04 * axis.extent(range)))
  end
  return box, exaggeration
end

-- A projection that fits the box into the figure's width, and the height that it takes.
local function camera(figure, box, exaggeration, azimuth)
  local tilt = math.rad(figure.tilt or TILT)
  local cos, sin = math.cos(azimuth), math.sin(azimuth)
  local right = { -sin, cos, 0 }
  local down = { cos * math.sin(tilt), sin * math.sin(tilt), -math.cos(tilt) * exaggeration }
  local width, height, middle = 0, 0, {}
  for i, range in ipairs(box) do
    width = width + math.abs(right[i]) * axis.extent(range)
    height = height + math.abs(down[i]) * axis.extent(range)
    middle[i] = (range.low + range.high) / 2
  end
  local scale = math.min((figure.width - 2 * SIDE) / width, MOST_HEIGHT / height)
  return function(point)
    local x, y, z = point[1] - middle[1], point[2] - middle[2], point[3] - middle[3]
    return figure.width / 2 + scale * (x * right[1] + y * right[2]),
      svg.TOP + scale * (height / 2 + x * down[1] + y * down[2] + z * down[3])
  end,
    scale * height
end

local function moved(point, coordinate, value)
  local copy = { point[1], point[2], point[3] }
  copy[coordinate] = value
  return copy
end

local function rule(project, from, to)
  local x, y = project(from)
  return { x, y, project(to) }
end

-- The corner of the floor that is farthest from the eye, and the corner of the roof opposite.
local function corners(box, azimuth)
  local far, near = { [3] = box[3].low }, { [3] = box[3].high }
  for i, toward_eye in ipairs { math.cos(azimuth), math.sin(azimuth) } do
    far[i] = toward_eye > 0 and box[i].low or box[i].high
    near[i] = toward_eye > 0 and box[i].high or box[i].low
  end
  return far, near
end

-- A point on the edge that carries an axis's ticks, and the way to its labels on the screen. x and y run
-- along the near edges of the floor, and z up the leftmost edge.
local function labelled_edge(scene, i)
  local far, near, project = scene.far, scene.near, scene.project
  if i == 3 then
    local one, other = moved(far, 1, near[1]), moved(far, 2, near[2])
    return project(one) < project(other) and one or other, -1, 0
  end
  local start = moved(far, 3 - i, near[3 - i])
  local x1, y1, x2, y2 = table.unpack(rule(project, far, start))
  local length = math.sqrt((x2 - x1) ^ 2 + (y2 - y1) ^ 2)
  return start, (x2 - x1) / length, (y2 - y1) / length
end

-- As many ticks as have room for their labels, side by side or one above another.
local function edge_ticks(range, quantity, edge)
  local trial = axis.ticks(range, axis.step(range, 6), quantity)
  local width = math.max(svg.width(trial[1].label), svg.width(trial[#trial].label))
  local most = math.max(math.abs(edge[3] - edge[1]) / (width + 24), math.abs(edge[4] - edge[2]) / 17)
  local ticks, label = axis.ticks(range, axis.step(range, math.max(1.5, math.min(7, most))), quantity)
  return ticks, svg.fit(label, SIDE), width
end

local function add_axis(scene, i, range, quantity)
  local project, labels = scene.project, scene.labels
  local start, out_x, out_y = labelled_edge(scene, i)
  local edge = rule(project, moved(start, i, range.low), moved(start, i, range.high))
  local ticks, label, width = edge_ticks(range, quantity, edge)
  local anchor = out_x < -0.3 and "end" or out_x > 0.3 and "start" or "middle"
  table.insert(scene.edges, edge)
  for _, tick in ipairs(ticks) do
    local x, y = project(moved(start, i, tick.value))
    table.insert(scene.edges, { x, y, x + 5 * out_x, y + 5 * out_y })
    labels[#labels + 1] = svg.text(x + 9 * out_x, y + 15 * out_y, tick.label, anchor)
    local foot = moved(scene.far, i, tick.value)
    for _, j in ipairs { i % 3 + 1, (i + 1) % 3 + 1 } do
      table.insert(scene.grid, rule(project, foot, moved(foot, j, scene.near[j])))
    end
  end
  local x, y = (edge[1] + edge[3]) / 2, (edge[2] + edge[4]) / 2
  local half = svg.width(label) / 2
  local reach = width + 24 + half
  local title_x = math.max(half, math.min(scene.width - half, x + reach * out_x))
  labels[#labels + 1] = i == 3 and svg.upright_text(x - width - 24, y, label, MOST_HEIGHT)
    or svg.text(title_x, y + 22 + 20 * out_y, label, "middle")
end

local function wall_edges(scene)
  local edges = {}
  for i = 1, 3 do
    local corner = moved(scene.far, i, scene.near[i])
    edges[#edges + 1] = rule(scene.project, scene.far, corner)
    for _, j in ipairs { i % 3 + 1, (i + 1) % 3 + 1 } do
      edges[#edges + 1] = rule(scene.project, corner, moved(corner, j, scene.near[j]))
    end
  end
  return edges
end

-- A lone line in parallel projection has no depth until it casts a shadow.
local function with_shadows(figure, floor)
  local all = {}
  for _, series in ipairs(figure.series) do
    local lines = {}
    for i, line in ipairs(series.casts_shadow and series.lines or {}) do
      lines[i] = {}
      for j, point in ipairs(line) do
        lines[i][j] = moved(point, 3, floor)
      end
    end
    all[#all + 1] = lines[1]
      and { name = "Shadow", colour = colours.SHADOW, lines = lines, stage = series.stage }
  end
  return table.move(figure.series, 1, #figure.series, #all + 1, all)
end

---@param figure catenary.report.Figure
---@return string svg
function view.draw(figure)
  local azimuth = math.rad(figure.azimuth or AZIMUTH)
  local box, exaggeration = box_round(figure)
  local project, height = camera(figure, box, exaggeration, azimuth)
  local scene = { project = project, width = figure.width, grid = {}, edges = {}, labels = {} }
  scene.far, scene.near = corners(box, azimuth)
  for i, quantity in ipairs { figure.x, figure.y, figure.z } do
    add_axis(scene, i, box[i], quantity)
  end
  figure = setmetatable({ series = with_shadows(figure, box[3].low) }, { __index = figure })
  local keys, bottom = legend.draw(figure, 74, svg.TOP + height + FOOT)
  return svg.document(figure.width, bottom, figure.title, chart.scale_note(figure.stretches, exaggeration), {
    svg.rules(scene.grid, colours.GRID),
    svg.rules(wall_edges(scene), colours.FAINT),
    svg.rules(scene.edges, colours.MUTED),
    svg.series(figure.series, project, figure.shown_stage),
    table.concat(scene.labels, "\n"),
    keys,
  })
end

return view
