export const find = <E extends HTMLElement>(selector: string): E => document.querySelector(selector) as E;

/** Strings become text, never markup. */
export function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** `shapes` is markup, so nothing from a file may be in it but numbers. One unit is one pixel, at any width. */
export function drawing(width: number, height: number, label: string, shapes: string): Element {
  const holder = element("div");
  holder.innerHTML = `<svg width="${width}" height="${height}" role="img" aria-label="${label}">${shapes}</svg>`;
  return holder.children[0];
}
