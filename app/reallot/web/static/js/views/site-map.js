// Draws sites and flows from their coordinates alone. It can be dragged, zoomed, and moved with the keys.

import { h } from "../dom.js";
import { button, iconButton } from "../parts.js";
import { redraw, update } from "../screen.js";
import { nameOf } from "../store.js";
import { T } from "../texts.js";
import { amount, quantityOf, route } from "../words.js";

const KM_PER_DEGREE = 111.2;
const [MARGIN, MOST_LABELS, MOST_MARKS, LETTER] = [48, 60, 300, 7];
const BOLD_FLOWS = 40; // more are drawn thinner, so that the sites still show
const WHOLE = { zoom: 1, east: 0, south: 0 };
const ARROWS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
const camera = { ...WHOLE }; // `east` and `south` are in pixels of the whole map

addEventListener("resize", redraw);

const zoomBy = (factor) => update(camera, { zoom: Math.min(4096, Math.max(1, camera.zoom * factor)) });
const dragBy = (x, y) => update(camera, { east: camera.east - x / camera.zoom, south: camera.south - y / camera.zoom });

export const zoomButtons = () =>
  h(
    "div",
    { class: "segments" },
    iconButton("minus", T.map.zoomOut, () => zoomBy(0.5)),
    button(T.map.whole, () => update(camera, WHOLE)),
    iconButton("plus", T.map.zoomIn, () => zoomBy(2)),
  );

function project(sites, width, height) {
  const extent = (numbers) => [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
  const [south, north] = extent(sites.map(({ lat }) => lat));
  const spread = (numbers) => extent(numbers).reduce((least, most) => most - least);
  const [plain, wrapped] = [sites.map(({ lon }) => lon), sites.map(({ lon }) => (lon + 360) % 360)];
  const lons = spread(wrapped) < spread(plain) - 1 ? wrapped : plain; // a group may lie across the date line
  const [west, east] = extent(lons);
  const squeeze = Math.cos(((south + north) / 360) * Math.PI);
  const fit = Math.min(
    (width - 3 * MARGIN) / ((east - west) * squeeze || 0.01),
    (height - 2 * MARGIN) / (north - south || 0.01),
  );
  const points = sites.map((site, at) => ({
    ...site,
    x: width / 2 + ((lons[at] - (west + east) / 2) * squeeze * fit - camera.east) * camera.zoom,
    y: height / 2 + (((south + north) / 2 - site.lat) * fit - camera.south) * camera.zoom,
  }));
  return { points, pixelsPerKm: (fit * camera.zoom) / KM_PER_DEGREE };
}

const kindOf = ({ short, spare }) => (short > 0 ? "short" : spare > 0 ? "spare" : "plain");

/** A diamond where requests wait, so that colour is not the only sign. */
function outline(point, r) {
  const [x, y, d] = [point.x.toFixed(1), point.y.toFixed(1), 1.3 * r];
  return kindOf(point) === "short"
    ? `M${x} ${y}m0 ${-d}l${d} ${d} ${-d} ${d} ${-d} ${-d}z`
    : `M${x} ${y}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

function marks(points, resource) {
  if (points.length > MOST_MARKS) {
    const ofKind = (kind) => points.filter((point) => kindOf(point) === kind).map((point) => outline(point, 3));
    return ["plain", "spare", "short"].map((kind) =>
      h("path", { key: kind, class: `mark ${kind}`, d: ofKind(kind).join("") }),
    );
  }
  const most = Math.max(1, ...points.map(({ spare }) => spare));
  return points.map((point) => {
    const spare = resource ? quantityOf(resource, point.spare) : T.map.resources(point.spare);
    const title = h("title", null, T.map.site(nameOf(point.id), spare, point.short));
    const d = outline(point, 5 + 4 * Math.sqrt(point.spare / most));
    return h("path", { key: `site ${point.id}`, class: `mark ${kindOf(point)}`, d }, title);
  });
}

/** Those that wait are named first. A name that would cover another name, or a site, is tried on the other side. */
function labels(points, width) {
  if (points.length > MOST_MARKS) return [];
  const taken = points.map(({ x, y }) => ({ left: x - 6, right: x + 6, y }));
  const isFree = (box) =>
    box.left > 0 &&
    box.right < width &&
    taken.every(({ left, right, y }) => right < box.left || left > box.right || Math.abs(y - box.y) > 13);
  const first = points.toSorted((a, b) => b.short - a.short || b.spare - a.spare).slice(0, MOST_LABELS);
  return first.map(({ id, x, y }) => {
    const length = nameOf(id).length * LETTER;
    const places = [
      [x + 14, y],
      [x - 14 - length, y],
      [x - length / 2, y - 19],
      [x - length / 2, y + 19],
    ];
    const box = places.map(([left, y]) => ({ left, right: left + length, y })).find(isFree);
    if (box) taken.push(box);
    return box && h("text", { key: id, x: box.left + length / 2, y: box.y + 4, "text-anchor": "middle" }, nameOf(id));
  });
}

/** Each bends to its right, so that the two ways between a pair lie apart. The arrowhead is half way. */
function arrows(flows, points) {
  const byId = new Map(points.map((point) => [point.id, point]));
  const most = Math.max(1, ...flows.map(({ shipments }) => shipments));
  const weight = Math.min(1, Math.sqrt(BOLD_FLOWS / flows.length));
  return flows.map((flow) => {
    const [a, b] = [byId.get(flow.supplier), byId.get(flow.customer)];
    if (!a || !b) return null;
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const [x, y] = [a.x + dx / 2 - dy / 16, a.y + dy / 2 + dx / 16];
    const curve = h("path", {
      d: `M${a.x} ${a.y}Q${x - dy / 16} ${y + dx / 16} ${b.x} ${b.y}`,
      "stroke-width": weight * (1 + (3 * flow.shipments) / most),
    });
    const transform = `translate(${x} ${y}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`;
    const head = Math.hypot(dx, dy) > 40 && h("polygon", { points: "6,0 -5,5 -5,-5", transform });
    const title = h("title", null, `${route(flow)}: ${T.shipment.count(flow.shipments)}`);
    return h("g", { key: `${flow.supplier}\n${flow.customer}`, class: "flow" }, title, curve, head);
  });
}

function scaleBar(pixelsPerKm, height) {
  const power = 10 ** Math.floor(Math.log10(140 / pixelsPerKm));
  const km = [5, 2, 1].map((step) => step * power).find((length) => length * pixelsPerKm <= 140) ?? power;
  const bar = h("path", { class: "scale", d: `M16 ${height - 20}v6h${km * pixelsPerKm}v-6` });
  return [bar, h("text", { x: 22, y: height - 21 }, `${amount(km)} ${T.common.km}`)];
}

export function siteMap(sites, flows, resource) {
  const [width, height] = [
    document.querySelector(".page")?.clientWidth || innerWidth,
    Math.max(360, innerHeight - 250),
  ];
  const { points, pixelsPerKm } = project(sites, width, height);
  const inView = points.filter(({ x, y }) => x > -10 && x < width + 10 && y > -10 && y < height + 10);
  const props = {
    class: "map",
    viewBox: `0 0 ${width} ${height}`,
    tabindex: 0,
    role: "img",
    "aria-label": T.map.about,
    onpointermove: ({ buttons, movementX, movementY }) => buttons === 1 && dragBy(movementX, movementY),
    ondblclick({ offsetX, offsetY }) {
      dragBy(width / 2 - offsetX, height / 2 - offsetY);
      zoomBy(3);
    },
    onkeydown(event) {
      if (event.key in ARROWS) dragBy(...ARROWS[event.key]);
      else if ("+-".includes(event.key) && !event.ctrlKey && !event.metaKey) zoomBy(event.key === "+" ? 2 : 0.5);
      else return;
      event.preventDefault();
    },
  };
  return h(
    "svg",
    props,
    arrows(flows, points),
    marks(inView, resource),
    labels(inView, width),
    scaleBar(pixelsPerKm, height),
  );
}
