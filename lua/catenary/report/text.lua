-- Names as text. They come from scripts and spreadsheets, and may hold any bytes.
local text = {}

local REPLACEMENT = "\u{FFFD}"
local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

-- Ranges of code points. The first are controls, line separators, overrides of the writing direction,
-- and those that XML forbids.
local UNPRINTABLE =
  { { 0, 0x1F }, { 0x7F, 0x9F }, { 0x2028, 0x202E }, { 0x2066, 0x2069 }, { 0xFFFE, 0xFFFF } }
local COMBINING = { { 0x300, 0x36F }, { 0x200B, 0x200F }, { 0x20D0, 0x20FF }, { 0xFE00, 0xFE0F } }
local WIDE = {
  { 0x1100, 0x115F },
  { 0x2E80, 0xA4CF },
  { 0xAC00, 0xD7A3 },
  { 0xF900, 0xFAFF },
  { 0xFF01, 0xFF60 },
  { 0x1F300, 0x1FAFF },
  { 0x20000, 0x3FFFD },
}

local function is_among(ranges, code)
  for _, range in ipairs(ranges) do
    if code >= range[1] and code <= range[2] then
      return true
    end
  end
  return false
end

local function clean_character(bytes)
  if not utf8.len(bytes) then
    return REPLACEMENT
  end
  return is_among(UNPRINTABLE, utf8.codepoint(bytes)) and " " or bytes
end

---Valid UTF-8 on one line: a control becomes a space, and a stray byte U+FFFD.
---@param name string
---@return string
function text.clean(name)
  return (name:gsub("[^ -~][\x80-\xBF]*", clean_character))
end

local function columns_of(code)
  return code < 0x300 and 1 or is_among(COMBINING, code) and 0 or is_among(WIDE, code) and 2 or 1
end

---How many columns of a terminal it takes.
---@param name string
---@return integer
function text.width(name)
  local width = 0
  for _, code in utf8.codes(text.clean(name)) do
    width = width + columns_of(code)
  end
  return width
end

---Cut to `most` columns. The middle goes, because names in a series tend to differ at their ends.
---@param name string
---@param most integer
---@return string
function text.shorten(name, most)
  name = text.clean(name)
  local total = text.width(name)
  if total <= most then
    return name
  end
  local tail_width = most // 3
  local head, tail, passed = {}, {}, 0
  for _, code in utf8.codes(name) do
    if passed + columns_of(code) < most - tail_width then
      head[#head + 1] = utf8.char(code)
    elseif total - passed <= tail_width then
      tail[#tail + 1] = utf8.char(code)
    end
    passed = passed + columns_of(code)
  end
  return table.concat(head) .. "…" .. table.concat(tail)
end

---Safe as the content of an element, or as a quoted attribute, in HTML and SVG.
---@param name string
---@return string
function text.markup(name)
  return (text.clean(name):gsub("[&<>\"']", ENTITIES))
end

return text
