// The timeline is one stop for Tab, however many shipments it holds. The arrow keys move inside it.

const itemsOf = (element) => [...element.querySelectorAll("button")];
const distance = (a, b) => Math.abs(a.offsetLeft - b.offsetLeft);

export function moveFocus(event) {
  const { key, target, currentTarget: timeline } = event;
  if (!/^(Arrow|Home|End)/.test(key)) return;
  event.preventDefault();
  const next = target === timeline ? itemsOf(timeline)[0] : neighbour(timeline, target, key);
  next?.focus();
}

function neighbour(timeline, item, key) {
  const track = item.closest(".track");
  const items = itemsOf(track);
  const at = items.indexOf(item);
  const along = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: items.length - 1 };
  if (key in along) return items[along[key]];
  const tracks = [...timeline.querySelectorAll(".track:has(button)")];
  const other = tracks[tracks.indexOf(track) + (key === "ArrowUp" ? -1 : 1)];
  return other && itemsOf(other).sort((a, b) => distance(a, item) - distance(b, item))[0];
}
