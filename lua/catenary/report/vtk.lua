-- VTK's legacy format: a polyline for each cable, with tension at its points.
local exact = require("catenary.report.number").exact
local polyline = require "catenary.report.polyline"
local text = require "catenary.report.text"

local LONGEST_NAME = 60 -- characters, so that the title stays within the format's 256 bytes

-- A string in an array is one word, with %XX for any other byte.
local function encoded(name)
  return (
    text.clean(name):gsub("[^A-Za-z0-9_.-]", function(byte)
      return ("%%%02X"):format(byte:byte())
    end)
  )
end

local function title_line(title)
  local clean = text.clean(title)
  return clean:sub(1, (utf8.offset(clean, LONGEST_NAME + 1) or 0) - 1)
end

local function add_cable(data, stage, cable, count)
  local points = polyline.of(cable.shape, count)
  local cell = { #points }
  for i, point in ipairs(points) do
    cell[1 + i] = #data.points
    table.insert(data.points, exact(point[1]) .. " " .. exact(point[2]) .. " " .. exact(point[3]))
    table.insert(data.tension, exact(point[polyline.TENSION]))
    table.insert(data.s, exact(point[polyline.S]))
  end
  table.insert(data.lines, table.concat(cell, " "))
  table.insert(data.cable, cable.id)
  table.insert(data.stage, stage.index)
  table.insert(data.name, encoded(cable.name))
end

local function block(heading, values)
  return heading .. "\n" .. table.concat(values, "\n") .. "\n"
end

---@param report catenary.Report
---@param stages catenary.report.Stage[]
---@param count fun(stage: catenary.report.Stage): integer points for each cable
---@return string
return function(report, stages, count)
  local data = { points = {}, lines = {}, tension = {}, s = {}, cable = {}, stage = {}, name = {} }
  for _, stage in ipairs(stages) do
    for _, cable in ipairs(stage.cables) do
      add_cable(data, stage, cable, count(stage))
    end
  end
  local points, lines = #data.points, #data.lines
  return table.concat {
    ("# vtk DataFile Version 3.0\n%s\nASCII\nDATASET POLYDATA\n"):format(title_line(report.title)),
    block(("POINTS %d double"):format(points), data.points),
    block(("LINES %d %d"):format(lines, lines + points), data.lines),
    block(("POINT_DATA %d\nSCALARS tension double 1\nLOOKUP_TABLE default"):format(points), data.tension),
    block(("FIELD points 1\ns 1 %d double"):format(points), data.s),
    block(("CELL_DATA %d\nFIELD cables 3\ncable 1 %d int"):format(lines, lines), data.cable),
    block(("stage 1 %d int"):format(lines), data.stage),
    block(("name 1 %d string"):format(lines), data.name),
  }
end
