type RGB = number[]

const black = [0, 0, 0]
const white = [255, 255, 255]

/** Relative luminance, as WCAG defines it. */
function luminance(colour: RGB) {
  const [r = 0, g = 0, b = 0] = colour
    .map((channel) => channel / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4))
  return 0.2126 * r + 0.7152 * g + 0.0722 * b
}

/** Mixes in as little of another colour as it takes. */
function mixUntil(colour: RGB, other: RGB, suits: (luminance: number) => boolean) {
  let mixed = colour
  for (let percent = 1; percent <= 100 && !suits(luminance(mixed)); percent++) {
    mixed = colour.map((channel, i) => Math.round(channel + (((other[i] ?? 0) - channel) * percent) / 100))
  }
  return `rgb(${mixed.join(' ')})`
}

/**
 * The shades that tokens.css takes from an accent, given as #rrggbb. The bounds on their luminance keep a contrast of
 * 4.5 with every surface and tint there: `deep` is for light pages, `bright` for dark ones, and `glow` lies behind text.
 */
export function accentShades(accent: string) {
  const colour = [1, 3, 5].map((at) => parseInt(accent.slice(at, at + 2), 16))
  return {
    '--accent-deep': mixUntil(colour, black, (level) => level <= 0.115),
    '--accent-bright': mixUntil(colour, white, (level) => level >= 0.42),
    '--accent-glow': mixUntil(colour, black, (level) => level <= 0.04),
  }
}
