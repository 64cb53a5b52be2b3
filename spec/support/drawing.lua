-- Reads a plot as a person does: positions are turned back into numbers by the labels on its axes.
local drawing = {}

local function ticks_of(svg, axis)
  local ticks = {}
  for x, y, label in svg:gmatch('<text x="([^"]*)" y="([^"]*)"[^>]*class="' .. axis .. '%-tick">([^<]*)') do
    ticks[#ticks + 1] = { pixel = tonumber(axis == "x" and x or y), label = label, value = tonumber(label) }
  end
  return ticks
end

-- Units per pixel, and the value at a pixel. Named ticks give pixels.
local function scale_of(ticks)
  local first, last = ticks[1], ticks[#ticks]
  local numbered = first and first.value
  local per_pixel = numbered and (last.value - first.value) / (last.pixel - first.pixel) or 1
  return math.abs(per_pixel),
    function(pixel)
      return numbered and first.value + (tonumber(pixel) - first.pixel) * per_pixel or tonumber(pixel)
    end
end

local function texts_of(svg)
  local texts = {}
  for content in svg:gmatch "<text [^>]*>([^<]*)" do
    texts[#texts + 1] = content
  end
  return texts
end

local function series_of(group, x_at, y_at)
  local series = { lines = {}, marks = {}, dashed = group:find "stroke%-dasharray" ~= nil }
  for run in (group:match 'class="line" d="([^"]*)"' or ""):gmatch "M([^M]*)" do
    local line = {}
    for x, y in run:gmatch "(%S+) (%S+)" do
      line[#line + 1] = { x_at(x), y_at(y) }
    end
    series.lines[#series.lines + 1] = line
  end
  for x, y in (group:match 'class="marks" d="([^"]*)"' or ""):gmatch "M(%S+) ([^m]+)" do
    series.marks[#series.marks + 1] = { x_at(x), y_at(y) }
  end
  return series
end

function drawing.read(plot)
  local svg = plot:svg()
  local read = { svg = svg, x_ticks = ticks_of(svg, "x"), y_ticks = ticks_of(svg, "y"), series = {} }
  local x_at, y_at
  read.x_per_pixel, x_at = scale_of(read.x_ticks)
  read.y_per_pixel, y_at = scale_of(read.y_ticks)
  read.note = svg:match 'class="note"[^>]*>([^<]*)'
  read.texts, read.legend = texts_of(svg), texts_of(svg:match '<g class="legend">.*')
  for name, group in svg:gmatch '<g data%-name="([^"]*)"[^>]*>(.-)</g>' do
    read.series[name] = series_of(group, x_at, y_at)
  end
  return read
end

function drawing.labels(ticks)
  local labels = {}
  for i, tick in ipairs(ticks) do
    labels[i] = tick.label
  end
  return labels
end

return drawing
