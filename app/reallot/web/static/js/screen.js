// Draws the page and its open dialogs, at most once a frame.

import { render } from "./dom.js";

const views = new Map();
const listeners = [];
let due = false;

export const afterEachDrawing = (listener) => listeners.push(listener);

/** Keeps the element showing `view()` for as long as it is in the document. */
export function show(element, view) {
  views.set(element, view);
  render(element, view());
}

export function drawNow() {
  due = false;
  for (const [element, view] of views) {
    if (element.isConnected) render(element, view());
    else views.delete(element);
  }
  for (const listener of listeners) listener();
}

export function redraw() {
  if (!due) requestAnimationFrame(() => due && drawNow());
  due = true;
}

/** Changes a view's own state, such as a filter. */
export function update(state, changes) {
  Object.assign(state, changes);
  redraw();
}
