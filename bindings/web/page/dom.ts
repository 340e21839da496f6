/** Makes and finds elements. Every string becomes a text node, so nothing that a user types is read as markup. */

type Child = Node | string;

/** An HTML element with a class, which may be empty, and children. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** An SVG element with attributes and children. */
export function svg(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A button that looks like a link. */
export function action(label: string, onClick: (button: HTMLButtonElement) => void): HTMLButtonElement {
  const button = html("button", "action", label);
  button.type = "button";
  button.onclick = (): void => {
    onClick(button);
  };
  return button;
}

/** The element of the page with this id, which must be of this type. */
export function byId<Type extends HTMLElement>(id: string, type: new () => Type): Type {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

/** A count and its noun, as in `1 pass` and `1,024 bits`. */
export function counted(count: number, one: string, many: string): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
