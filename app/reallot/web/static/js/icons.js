import { h } from "./dom.js";

const PATHS = {
  today: "M4 6h9M9 12h11M6 18h8",
  requests: "M4 13l3-8h10l3 8v6H4zM4 13h5l1 2h4l1-2h5",
  shipments: "M3 16V6h11v10M14 9h4l3 4v3h-2M3 16h2M9 16h6M5 17a2 2 0 104 0 2 2 0 10-4 0M15 17a2 2 0 104 0 2 2 0 10-4 0",
  resources: "M4 8l8-4 8 4v8l-8 4-8-4zM4 8l8 4 8-4M12 12v8",
  dock: "M3 20V9l9-5 9 5v11M7 20v-8h10v8M7 16h10",
  timeline: "M4 6h9M9 12h11M6 18h8",
  catalog: "M4 11a7 7 0 1014 0 7 7 0 10-14 0M16 16l5 5",
  stock: "M4 13h7v7H4zM13 13h7v7h-7zM8.5 4h7v7h-7z",
  movements: "M7 20V5M3 9l4-4 4 4M17 4v15M13 15l4 4 4-4",
  map: "M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14",
  report: "M4 4v16h16M9 16v-5M14 16V7M19 16v-3",
  enterprises: "M3 20V10l6 3v-3l6 3V4h5v16z",
  lanes: "M3 7h3c6 0 6 10 12 10h3M3 17h3c6 0 6-10 12-10h3",
  hours: "M4 6h16v14H4zM4 10h16M8 3v4M16 3v4",
  settings: "M4 7h9M17 7h3M4 17h3M11 17h9M13 7a2 2 0 104 0 2 2 0 10-4 0M7 17a2 2 0 104 0 2 2 0 10-4 0",
  menu: "M4 7h16M4 12h16M4 17h16",
  print: "M7 9V4h10v5M7 17H4V9h16v8h-3M7 14h10v6H7z",
  minus: "M5 12h14",
  terminals: "M4 5h16v11H4zM9 20h6M12 16v4",
  rounds: "M20 12a8 8 0 11-3-6.2M18 2v4h-4M12 8v4l3 2",
  spreadsheets: "M4 5h16v14H4zM4 10h16M4 15h16M10 5v14",
  plus: "M12 5v14M5 12h14",
  close: "M6 6l12 12M18 6L6 18",
  earlier: "M14 6l-6 6 6 6",
  later: "M10 6l6 6-6 6",
  done: "M5 13l4 4 10-10",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  upload: "M12 16V5M7 9l5-5 5 5M5 20h14",
};

export const icon = (name) =>
  h("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, h("path", { d: PATHS[name] }));

export const brand = () => h("div", { class: "brand" }, h("img", { src: "dashboard/icon.svg", alt: "" }), "Reallot");
