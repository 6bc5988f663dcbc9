import { h } from "./dom.js";

const PATHS = {
  today: "M4 6h9M9 12h11M6 18h8",
  requests: "M4 13l3-8h10l3 8v6H4zM4 13h5l1 2h4l1-2h5",
  shipments: "M3 16V6h11v10M14 9h4l3 4v3h-2M3 16h2M9 16h6M5 17a2 2 0 104 0 2 2 0 10-4 0M15 17a2 2 0 104 0 2 2 0 10-4 0",
  resources: "M4 8l8-4 8 4v8l-8 4-8-4zM4 8l8 4 8-4M12 12v8",
  flows: "M3 7h3c6 0 6 10 12 10h3M3 17h3c6 0 6-10 12-10h3",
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
