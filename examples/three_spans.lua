-- A three-span suspension bridge, from its deck schedule to the numbers to cut, mark and set out.
-- Units: m, N, °C. Usage: lua5.4 three_spans.lua [report.html]
local catenary = require "catenary"

local folder = arg[0]:match "^.*[/\\]" or ""
local segments = assert(catenary.bridge.read_segments(folder .. "three_spans.csv"))

-- The bridge as it must stand when finished.
local bridge = assert(catenary.bridge {
  name = "Three-span bridge",
  units = { length = "m", force = "N" },
  anchorages = { { -300, 0, 20 }, { 1350, 0, 30 } },
  towers = {
    { name = "West", at = { 0, 0, 150 }, stiffness = 5e6 },
    { name = "East", at = { 1000, 0, 150 }, stiffness = 5e6 },
  },
  cable = { EA = 6e10, weight = 23500, alpha = 1.2e-5, strength = 4.7e8 },
  sag = 100,
  temperature = 15,
  segments = segments,
  hanger = { EA = 8e8 }, -- the schedule's weights include the hangers
})

-- The saddles start at their pre-offsets, and are jacked until the towers are upright four times.
local erection = assert(bridge:erect { order = "schedule", saddles = "jacked", jacking = { 2, 4, 7, 13 } })
print(erection)

local path = arg[1] or "three_spans.html"
assert(erection:report():write_html(path))
print("\nThe report is in " .. path)
