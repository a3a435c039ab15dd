// Lays out a Sheet of web/sheets/document.py as a PDF. sheet.html does the same for a browser.
// Text beyond a page's edge would be lost, so whatever a caller can lengthen must be able to break.
// It is run after mathml.typ, which gives `formula`.
#let (sheet, paper, footer, replaced) = json(bytes(sys.inputs.order))

#let (ink, muted, faint) = (rgb("#16202b"), rgb("#4a5664"), rgb("#d3d9e0"))
#let tones = ("pass": rgb("#14612f"), marginal: rgb("#7d4a00"), fail: rgb("#a51d1d"), unchecked: muted)
#let fonts = ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono")
// The same on either paper.
#let full = 178mm

// PDF/A needs a date, and a real one would change the bytes.
#set document(title: sheet.title, date: datetime(year: 1970, month: 1, day: 1))
#set text(font: fonts, fallback: false, size: 9.5pt, fill: ink, ligatures: false)
#set par(leading: 0.5em, spacing: 2mm)
#set block(spacing: 2mm)
#show math.equation: set text(font: (fonts.at(1), fonts.at(0), fonts.at(2)))

// --- Within a line ---

// Without kerning, a word is as wide as its letters are.
#let broken(word, room, style) = text(kerning: false, {
  let used = 0pt
  for letter in word.clusters() {
    let width = measure(text(..style, letter)).width
    if used + width > room { "\n"; used = 0pt }
    used += width
    letter
  }
})

// Measuring is slow, so a word that is surely narrow enough at this size of text is let through.
#let (broad, unusual) = (regex("[^0-9a-ln-vx-z.,:;()/·°\u{a0}-]"), regex("[^ -~\u{a0}-ÿ]"))
#let is-short(word, room, size) = {
  let ems = 0.6 * word.codepoints().len() + 0.5 * word.matches(broad).len() + 0.7 * word.matches(unusual).len()
  ems * size < room
}

// Words, with line breaks in any that is wider than its room in a style of text. Needs a context.
#let with-breaks(words, room, style) = {
  // Typst itself breaks a line at a hyphen between letters.
  let parts(word) = word.replace(regex("[a-z]-[a-z]"), it => it.text.replace("-", "- ")).split(" ")
  let fits(word) = is-short(word, room, 15pt) or parts(word).all(part => measure(text(..style, part)).width <= room)
  words.split(" ").map(word => if fits(word) { word } else { broken(word, room, style) }).join(" ")
}

#let fitted(words, room, size) = {
  let fits(word) = word.len() * 1.1 * size < room or is-short(word, room, size)
  if words.split(" ").all(fits) { words } else { context with-breaks(words, room, (:)) }
}

#let caps(words) = text(size: 7pt, fill: muted, upper(words))

#let badge(part, large: false) = {
  let tone = tones.at(part.verdict)
  let frame = (
    paint: tone,
    thickness: if large and part.verdict == "fail" { 2.5pt } else { 1pt },
    dash: if part.verdict == "unchecked" { "dashed" },
  )
  let room = if large { (inset: (x: 3mm, y: 2.5mm)) } else { (inset: (x: 1.5mm), outset: (y: 0.7mm)) }
  box(stroke: frame, ..room, text(size: if large { 13pt } else { 8pt }, fill: tone, strong(part.text)))
}

#let gauge(part) = box(width: 100%, height: 2.2mm, {
  let tone = tones.at(part.verdict, default: ink)
  let paints = (
    track: (fill: rgb("#eceff3")),
    worst: (fill: white, stroke: 0.7pt + tone),
    allowed: (fill: rgb("#d5e6f8"), stroke: 0.7pt + tone),
    nominal: (fill: tone),
  )
  for bar in part.bars {
    place(dx: bar.start * 1%, rect(width: bar.length * 1%, height: 100%, ..paints.at(bar.style)))
  }
  for label in part.labels {
    let (side, home) = (start: (left, 0%), middle: (center, 50%), end: (right, 100%)).at(label.anchor)
    place(side + horizon, dx: label.at * 1% - home, text(size: 7.5pt, label.text))
  }
  if part.limit != none {
    place(dx: part.limit * 1%, dy: -25%, line(angle: 90deg, length: 3.3mm, stroke: 1.5pt + ink))
  }
})

#let spans = (
  plain: (:),
  bold: (weight: "bold"),
  large: (weight: "bold", size: 13pt),
  muted: (weight: "regular", fill: muted),
)

#let inline(part, room, size) = {
  if type(part) == str { fitted(part, room, size) }
  else if part.kind == "span" { text(..spans.at(part.style), fitted(part.text, room, size)) }
  else if part.kind == "symbol" { text(size: 0.9em, fill: muted, $#formula(part.mathml)$) }
  else if part.kind == "badge" { badge(part) }
  else if part.kind == "gauge" { gauge(part) }
  else { panic(part.kind) }
}

#let words(parts, room: full - 6mm, size: 13pt) = if type(parts) == str { fitted(parts, room, size) } else {
  parts.map(part => inline(part, room, size)).join([ ])
}

// --- Blocks ---

#let paragraph(part) = block(if part.style == "aside" {
  text(size: 8.5pt, fill: muted, words(part.text))
} else { words(part.text) })

#let lead(part) = grid(
  columns: (auto, 1fr, auto),
  column-gutter: 3mm,
  align: (horizon, horizon, horizon + right),
  badge(part.badge, large: true),
  text(size: 10.5pt, part.text),
  if part.figure != none [
    #part.figure.label #text(size: 17pt, strong(part.figure.value)) \
    #text(size: 9pt, fill: muted, part.figure.remark)
  ],
)

#let items(part) = if part.style == "warnings" {
  for entry in part.entries {
    block(stroke: (left: 3pt + rgb("#b26a00")), inset: (left: 3mm, y: 0.6mm), words(entry))
  }
} else { list(..part.entries.map(words)) }

// By a table's style: its columns' widths in millimetres, and the size of its text.
#let tables = (
  checks: ((36, 30, 21, 21, 64), 9.5pt),
  window: ((32, 58, 85), 9.5pt),
  fit: ((56, 116), 9.5pt),
  inputs: ((41, 23, 22), 9pt),
  assumptions: ((52, 26, 100), 9pt),
  results: ((38.5, 17.5), 8pt),
  items: ((32, 30, 34, 72, 10), 8.5pt),
)

#let strip(part, rows) = {
  let (widths, size) = tables.at(part.style)
  let cells(row) = row.zip(widths).map(((cell, width)) => words(cell, room: (width - 1) * 1mm, size: size))
  let spanned(row) = if row.len() == widths.len() { cells(row) } else {
    (..cells(row.slice(0, -1)), grid.cell(colspan: widths.len() - row.len() + 1, words(row.last())))
  }
  // The window ends with the row for all checks, and the scale.
  let (total, is-window) = (rows.len() - 1, part.style == "window")
  show grid.cell.where(y: total): set text(weight: "bold") if is-window
  show grid.cell.where(x: 1): set text(weight: "semibold") if part.style == "results"
  set text(size: size)
  grid(
    columns: widths.map(width => width * 1mm),
    align: if part.style == "results" { (left, right) } else { left },
    inset: (x, _) => (y: if part.style == "checks" { 1.3mm } else { 0.9mm }, right: if x + 1 < widths.len() { 1mm } else { 0mm }),
    stroke: (_, y) => if not (is-window and y > total) { (bottom: 0.5pt + faint) },
    ..if part.head != () { (grid.header(..part.head.map(caps)),) },
    ..rows.map(spanned).join(),
  )
}

// Readings come as lines of text: see typesetter.py. Short blocks of them take little memory.
#let readings(part) = {
  set text(font: fonts.rev(), size: 7pt)
  let column(lines) = block(width: 86mm)[#text(fill: muted, upper(part.head)) \ #lines.join("\n")]
  for pair in part.lines.chunks(calc.min(22, calc.ceil(part.lines.len() / 2))).chunks(2) {
    block(below: 4mm, breakable: false, stack(dir: ltr, spacing: 6mm, ..pair.map(column)))
  }
}

#let table(part) = if part.style == "readings" { readings(part) } else {
  let strips = part.strips.map(rows => strip(part, rows))
  grid(columns: (1fr,) * strips.len(), column-gutter: 5mm, ..strips)
}

// An equation's sides stay whole, and one that is wider than the page is scaled to fit. Only one
// that may come near that is measured, by the `ems` that typesetter.py estimates.
#let equation(step) = {
  let sides = (
    $#formula(step.output) = display(#formula(step.symbols))$,
    if step.numbers != none { $"" = display(#formula(step.numbers))$ },
    $"" = #formula(step.value, bold: true)$,
  )
  let whole(side, ems) = {
    let side = text(size: 8.5pt, top-edge: "bounds", bottom-edge: "bounds", box(side))
    let room = full - 4mm
    if ems * 8.5pt < 0.7 * room { return side }
    let width = measure(side).width
    if width <= room { side } else { box(scale(room / width * 100%, reflow: true, box(width: width, side))) }
  }
  block(breakable: false, {
    block(below: 1.3mm, text(size: 8.5pt, weight: "semibold", words(step.caption)))
    pad(left: 3mm, sides.zip(step.ems).map(((side, ems)) => if side != none { whole(side, ems) }).join())
    for each in step.where { block(above: 1.3mm, pad(left: 3mm, whole([where $display(#formula(each))$], float.inf))) }
  })
}

// Short equations pair up, and a long one takes the whole line.
#let equations(part) = context {
  let rows = ()
  let has-room = false
  for step in part.steps {
    let body = equation(step)
    let is-short = step.where == () and step.ems.sum() * 8.5pt < full / 2 - 5mm
    if is-short and has-room { rows.last().push(body) } else { rows.push((body,)) }
    has-room = is-short and not has-room
  }
  for row in rows { block(spacing: 2.6mm, grid(columns: row.map(_ => 1fr), ..row)) }
}

// By a picture's class.
#let picture-widths = ("drawing": 80mm, "drawing wide": 136mm, "plot": full)

#let picture(svg) = {
  let root = "<svg xmlns='http://www.w3.org/2000/svg' font-family='" + fonts.join(",") + "'"
  let data = bytes(svg.replace("<svg", root, count: 1))
  box(image(data, format: "svg", width: picture-widths.at(xml(data).first().attrs.class)))
}

#let pictures(part) = align(center, part.svgs.map(picture).join(h(6mm, weak: true)))

#let signatures(part) = block(breakable: false, inset: (top: 10mm), grid(
  columns: (3fr, 2fr, 3fr, 2fr),
  column-gutter: 5mm,
  inset: (top: 1mm),
  stroke: (top: 0.5pt + ink),
  ..part.labels.map(caps),
))

#let blocks = (
  paragraph: paragraph,
  lead: lead,
  items: items,
  table: table,
  equations: equations,
  pictures: pictures,
  signatures: signatures,
)

#show heading: it => block(
  width: 100%, above: 4mm, sticky: true, inset: (bottom: 1.2mm), stroke: (bottom: 1pt + ink),
  text(size: 11pt, it.body),
)

#let section(part) = {
  let body = {
    if part.heading != none { heading(part.heading) }
    for each in part.blocks { blocks.at(each.kind)(each) }
  }
  if part.id == "summary" { block(width: 100%, stroke: 1pt + ink, inset: 3mm, body) }
  // The lines to sign on stay with these, which are well under a page long.
  else if part.id == "sources" { block(above: 4mm, breakable: false, text(size: 8.5pt, body)) }
  else { body }
}

// --- The page ---

// Long texts get a line each, or they would leave no room on the page. They are measured once,
// in the caller's context, and not again on every page.
#let page-header() = {
  let is-long = sheet.header.any(((_, value)) => value.len() > 80)
  let widths = if is-long { (full,) * 4 } else { (4, 2, 3, 2).map(share => share * full / 11) }
  let field(((label, value), width)) = {
    let style = (size: if is-long { 7pt } else { 10pt }, weight: "semibold")
    set text(size: style.size)
    [#caps(label) \ #text(..style, with-breaks(value, width - 6mm, style)) #box(height: 0.7em)]
  }
  block(stroke: 1pt + ink, grid(
    columns: if is-long { 1fr } else { widths },
    inset: (x: 3mm, y: 1.2mm),
    stroke: 0.5pt + ink,
    ..sheet.header.zip(widths).map(field),
  ))
}

#let page-footer = context {
  let (name, count) = footer
  let (current, last) = (counter(page).get(), counter(page).final()).map(n => str(n.first()))
  set text(size: 8pt, fill: muted)
  [#name #h(1fr) #replaced #h(1fr) #count.replace("{page}", current).replace("{pages}", last)]
}

#context {
  let (width, height) = (a4: (210mm, 297mm), letter: (8.5in, 11in)).at(paper)
  let header = page-header()
  let top = 13mm + measure(header, width: full).height
  set page(
    width: width,
    height: height,
    margin: (x: (width - full) / 2, top: top, bottom: 15mm),
    header: header,
    header-ascent: 3mm,
    footer: page-footer,
  )
  block(below: 3mm, text(size: 15pt, weight: "bold", fitted(sheet.title, full, 15pt)))
  sheet.sections.map(section).join()
}
