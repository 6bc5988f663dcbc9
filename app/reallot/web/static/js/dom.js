// Views describe elements with `h`, and `render` changes only what differs from the last description. So a live
// update leaves focus, scroll and typed text alone. Text only ever becomes a text node, never markup.

const SVG = "http://www.w3.org/2000/svg";
const PROPERTIES = new Set(["value", "checked"]);
const drawn = new WeakMap();

/** `key` ties an element to a record. `style` is an object, since the content security policy forbids the attribute. */
export const h = (tag, props, ...children) => ({ tag, props: props ?? {}, children });

export function render(parent, ...children) {
  const focused = document.activeElement;
  patchChildren(parent, children);
  // An element that moved to another parent was made anew.
  if (focused?.id && !focused.isConnected) document.getElementById(focused.id)?.focus({ preventScroll: true });
}

function patchChildren(parent, children) {
  const old = new Map();
  for (const node of parent.childNodes) old.set(drawn.get(node).key, node);
  const nodes = [];
  for (const [key, child] of keyed(children, "", [])) {
    nodes.push(patch(old.get(key) ?? create(parent, child), key, child));
    old.delete(key);
  }
  for (const node of old.values()) node.remove();
  arrange(parent, nodes);
}

function keyed(children, path, found) {
  children.forEach((child, index) => {
    if (Array.isArray(child)) keyed(child, `${path}${index}.`, found);
    else if (child?.tag) found.push([`${path}${child.tag} ${child.props.key ?? `#${index}`}`, child]);
    else if (child || child === 0) found.push([`${path}${index}`, String(child)]);
  });
  return found;
}

function create(parent, { tag }) {
  if (!tag) return document.createTextNode("");
  return document.createElementNS(tag === "svg" ? SVG : parent.namespaceURI, tag);
}

function patch(node, key, child) {
  if (child.tag && drawn.get(node)?.child === child) return node; // a view may keep a large description that is unchanged
  if (child.tag) {
    patchChildren(node, child.children);
    patchProps(node, drawn.get(node)?.child.props ?? {}, child.props);
  } else if (node.data !== child) {
    node.data = child;
  }
  drawn.set(node, { key, child });
  return node;
}

function patchProps(element, before, after) {
  for (const name in { ...before, ...after }) {
    const value = after[name];
    // A select forgets its value while it lacks that option, so the element itself is asked.
    if (name === "key" || value === (PROPERTIES.has(name) ? element[name] : before[name])) continue;
    if (name === "style") patchStyle(element, before.style ?? {}, value ?? {});
    else if (name.startsWith("on") || PROPERTIES.has(name)) element[name] = value ?? null;
    else if (value === false || value == null) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
}

function patchStyle(element, before, after) {
  for (const name in { ...before, ...after }) {
    if (before[name] !== after[name]) element.style.setProperty(name, after[name] ?? "");
  }
}

/** Moving a node would take the focus from it, so the others move around the one that has it. */
function arrange(parent, nodes) {
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next || node.contains(document.activeElement)) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}
