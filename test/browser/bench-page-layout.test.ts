import { expect, it } from "vitest";
import { openPage, saved } from "./bench-page.js";

/** The contrast ratio of WCAG, between two colours written as `rgb(…)`. */
function contrast(...colours) {
  const linear = (level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
  const lights = colours.map((colour) => {
    const [red, green, blue] = colour.match(/\d+/g).map((level) => linear(level / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(...lights) / Math.min(...lights);
}

// Its last two sizes, 1 KiB and 1.09 KiB, lie close together.
const file = saved(`${"long".repeat(40)}.bin`, Buffer.alloc(1120, 3));

it.each([
  [390, "light"],
  [390, "dark"],
  [1100, "light"],
  [1100, "dark"],
])("the page is readable at %i px in the %s scheme", async (width, colorScheme) => {
  const { page, drop, setFormat, outcome } = await openPage({ viewport: { width, height: 800 }, colorScheme });
  await setFormat("f32le");
  await drop(file);
  expect(await outcome()).toMatch(/^Done/);
  const boxes = (selector) =>
    page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  const styles = (selector, property) =>
    page.locator(selector).evaluateAll((all, name) => all.map((each) => getComputedStyle(each)[name]), property);

  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
  for (const { height } of await boxes(":is(button, select, input):visible")) expect(height).toBeGreaterThanOrEqual(44);
  const labels = await boxes("#chart text[text-anchor=middle]");
  expect(labels).toHaveLength(3);
  for (const [place, { left, height }] of labels.entries()) {
    expect(height).toBeGreaterThanOrEqual(12);
    expect(left).toBeGreaterThan(labels[place - 1]?.right ?? 0);
  }

  const [background] = await styles("html", "backgroundColor");
  const strokes = await styles("#legend .line", "stroke");
  expect(new Set(strokes).size).toBe(6);
  expect(strokes).toEqual(await styles("#chart .line", "stroke"));
  for (const colour of [...strokes, ...(await styles("#legend span", "color"))])
    expect(contrast(colour, background)).toBeGreaterThanOrEqual(4.5);
});
