-- Makes up deck schedules, and saves them in the many ways that spreadsheets do. It draws on
-- `math.random`, which the caller seeds.
local spreadsheet = {}

local function pick(list)
  return list[math.random(#list)]
end

local NAMES =
  { "S1", "Süd 2", "Côte d'Or", 'The "key"', "a, b; c", "two\nlines", "5 € – net", "12", "=A1" }
local LENGTHS = { { "", 1 }, { "m", 1 }, { "mm", 0.001 }, { "ft", 0.3048 } }
local FORCES = { { "", 1 }, { "N", 1 }, { "kN", 1000 }, { "t", 9806.65 }, { "kip", 4448.2216152605 } }
local TITLES = { "Deck schedule", 'Rev. 3, 12" plates; checked', "Station and weight of each segment" }
local WINDOWS_1252 = { [0x20AC] = 0x80, [0x2013] = 0x96 }

function spreadsheet.utf16(text, order)
  local units = {}
  for _, code in utf8.codes(text) do
    local high, low = 0xD800 + (code - 0x10000 >> 10), 0xDC00 + (code & 0x3FF)
    units[#units + 1] = code > 0xFFFF and (order .. "I2I2"):pack(high, low) or (order .. "I2"):pack(code)
  end
  return table.concat(units)
end

local function windows_1252(text)
  return (
    text:gsub(utf8.charpattern, function(character)
      local code = utf8.codepoint(character)
      return string.char(WINDOWS_1252[code] or code)
    end)
  )
end

local function encode(text)
  local kind = math.random(4)
  if kind == 1 then
    return windows_1252(text)
  end
  text = pick { "", "\u{FEFF}" } .. text
  return kind == 2 and spreadsheet.utf16(text, pick { "<", ">" }) or text
end

-- Two decimals always, so that no number is ambiguous.
local function display(hundredths, style)
  local whole = tostring(math.abs(hundredths) // 100):reverse():gsub("%d%d%d%f[%d]", "%0_"):reverse()
  whole = whole:gsub("_", style.thousands)
  return ("%s%s%s%02d"):format(hundredths < 0 and "-" or "", whole, style.mark, math.abs(hundredths) % 100)
end

local function measured(field, title, units, least)
  local unit = pick(units)
  return {
    field = field,
    title = unit[1] == "" and title
      or (pick { "%s (%s)", "%s [%s]", "%s(%s)", "%s %s", "%s_%s" }):format(title, unit[1]),
    draw = function(style)
      local hundredths = math.random(least, pick { 9999, 999999, 999999999 })
      return hundredths / 100 * unit[2], display(hundredths, style)
    end,
  }
end

local function listed(field, title, values)
  return {
    field = field,
    title = title,
    draw = function()
      local value = pick(values)
      return value, tostring(value)
    end,
  }
end

local function draw_columns()
  local columns = { measured("station", "Station", LENGTHS, 0), measured("weight", "Weight", FORCES, 0) }
  for _, optional in ipairs {
    measured("deck_level", pick { "Deck level", "deck_level", "DeckLevel" }, LENGTHS, -9999),
    listed("stage", "Stage", { 1, 2, 30 }),
    listed("span", "Span", { 1, 2, "Main" }),
    listed("name", "Name", NAMES),
    listed(nil, "Weight source", { "", "1,5", "2.5", "Total", "31.01.2024" }),
  } do
    if math.random(2) == 1 then
      table.insert(columns, math.random(#columns + 1), optional)
    end
  end
  return columns
end

local function line(cells, style)
  for i, cell in ipairs(cells) do
    local quoted = style.quote_all or cell:find('["\n' .. style.delimiter .. "]")
    cells[i] = quoted and '"' .. cell:gsub('"', '""') .. '"' or style.padding .. cell
  end
  return table.concat(cells, style.delimiter)
end

-- Returns the bytes of a file, and the rows that it means.
function spreadsheet.random_schedule()
  local style =
    { delimiter = pick { ",", ";", "\t" }, mark = pick { ".", "," }, quote_all = math.random(4) == 1 }
  style.thousands = pick { "", "", " ", "\u{A0}", "'", style.mark == "." and "," or "." }
  style.padding = pick { "", "", " " }
  local columns, lines, titles, rows = draw_columns(), {}, {}, {}
  for i = 1, math.random(0, 2) do
    lines[i] = line({ pick(TITLES) }, style)
  end
  for i, column in ipairs(columns) do
    titles[i] = pick { string.lower, string.upper, tostring }(column.title)
  end
  lines[#lines + 1] = line(titles, style)
  for r = 1, math.random(6) do
    local cells = {}
    rows[r] = {}
    for i, column in ipairs(columns) do
      local value
      value, cells[i] = column.draw(style)
      if column.field then
        rows[r][column.field] = value
      end
    end
    lines[#lines + 1] = line(cells, style)
    lines[#lines + 1] = math.random(5) == 1 and style.delimiter:rep(math.random(0, #columns)) or nil
  end
  local text = table.concat(lines, "\n") .. pick { "", "\n" }
  return encode((text:gsub("\n", pick { "\n", "\r\n", "\r" }))), rows
end

-- Says how two lists of rows differ, if they do by more than the rounding of a unit's factor.
function spreadsheet.difference(rows, expected)
  if #rows ~= #expected then
    return ("%d rows, not %d"):format(#rows, #expected)
  end
  for r, row in ipairs(rows) do
    for _, field in ipairs { "station", "weight", "stage", "span", "name", "deck_level" } do
      local got, wanted = row[field], expected[r][field]
      local close = math.type(got)
        and math.type(wanted)
        and math.abs(got - wanted) <= 1e-14 * math.abs(wanted)
      if got ~= wanted and not close then
        return ("row %d has %s = %s, not %s"):format(r, field, got, wanted)
      end
    end
  end
end

return spreadsheet
