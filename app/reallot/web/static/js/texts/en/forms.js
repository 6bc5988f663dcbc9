// The words of the forms. A field has a label, and may have a hint.

import { counted, number } from "./numbers.js";

const TIME_AT_DOCK = "Time at the dock";
const ON_THE_ROAD = "Time to arrive";

export const fields = {
  enterprise: {
    id: ["Id", "As your tables name it"],
    name: ["Name"],
    address: ["Address"],
    contact: ["Contact", "Whom a driver calls"],
    timezone: ["Time zone", "If it differs from the network's"],
    lat: ["Latitude", "The tariff and the map need both"],
    lon: ["Longitude"],
  },
  resource: {
    id: ["Id", "As your tables name it"],
    name: ["Name"],
    unit: ["Unit", "Such as t, m or pcs"],
    pack: ["Pack", "Parts go in whole packs"],
    value: ["Value of a unit", "For the report"],
    "reserve.urgent": ["For urgent requests"],
    "reserve.normal": ["For normal requests"],
    restock_at: ["Next restock", "Reserves end then. With no figures above, they follow from the demand so far."],
  },
  stock: {
    enterprise: ["Enterprise"],
    resource: ["Resource"],
    quantity: ["Quantity", "All that it holds, promised goods included"],
    keep: ["Keeps", "What it needs itself. A top-up fills to this."],
    as_of: ["Counted at", "If not just now. What has moved since is applied on top."],
  },
  adjustment: { way: ["What happened"], change: ["Quantity"], note: ["Note"] },
  lane: {
    supplier: ["From"],
    customer: ["To"],
    cost: ["Cost of a delivery"],
    unit_cost: ["Cost for each unit"],
    duration: [TIME_AT_DOCK, "How long the dock or vehicle is busy"],
    transit: [ON_THE_ROAD, "If it differs from that"],
    resource: ["Resource"],
    price: ["Its cost for each unit"],
    closed: ["Closed", "Nothing goes this way, whatever the tariff says."],
  },
  hours: {
    days: ["Days"],
    from: ["Opens"],
    to: ["Closes"],
    first: ["First day"],
    last: ["Last day"],
    closed: ["Closed on", "Dates such as 2030-05-01, with commas between them"],
  },
  dock: {
    supplier: ["Supplier"],
    dock: ["Dock", "A gate, vehicle or crew, if there are several"],
    start: ["Opens"],
    end: ["Closes"],
    timezone: ["Time zone of the network", "For every enterprise that has none of its own"],
  },
  request: {
    customer: ["Customer"],
    priority: ["Priority"],
    resource: ["Resource"],
    quantity: ["Quantity"],
    divide: ["May come in several shipments", "What there is comes first, and the rest follows."],
    split: ["Each line may come from another supplier"],
    deadline: ["Deadline"],
    id: ["Your reference", "One is made if left empty"],
    note: ["Note", "The supplier sees it"],
    not_before: ["Not before"],
    supplier: ["Only from"],
    duration: [TIME_AT_DOCK, "Instead of the lane's or the tariff's"],
    transit: [ON_THE_ROAD],
    max_shipments: ["Most shipments", "5 if left empty"],
    to_stock: ["Add it to the customer's stock when it arrives"],
  },
  handover: { at: ["When"], note: ["Remark", "Such as damage"], reorder: ["Order what is missing again"] },
  move: { supplier: ["Supplier"], window: ["Window"] },
  terminal: { enterprise: ["Enterprise"], name: ["Name", "Such as the desk or the person"] },
  upload: {
    table: ["Table"],
    file: ["File"],
    dates: ["03/04 means"],
    decimal: ["1,234 means"],
    encoding: ["Encoding"],
    snapshot: ["This is all that they hold", "What these enterprises hold and the file leaves out becomes 0."],
    as_of: ["Counted at", "If not just now"],
  },
  settings: {
    timezone: ["Time zone", "For every enterprise that has none of its own"],
    currency: ["Currency", "Shown beside costs, such as EUR"],
    "tariff.near_km": ["Near is up to", "As the crow flies"],
    "rate.cost": ["For a trip"],
    "rate.km_cost": ["For each km"],
    "rate.speed_kmh": ["Speed"],
    "rate.handling": ["Loading"],
    "rate.trip": ["The dock is"],
    divide: [
      "Let a request come in several shipments",
      "Several suppliers may share it, so it need not wait for one that holds it all.",
    ],
    notice: ["Notice", "No shipment is planned sooner than this, so that a storekeeper has time to pick it."],
    "slack.urgent": ["Urgent"],
    "slack.normal": ["Normal"],
    "slack.low": ["Low"],
    shortage: ["In a shortage", "Among equally urgent requests"],
    restock_at: ["Next restock", "Until then, stock is held back for the urgent demand that is expected."],
    max_cost_share: ["Most that a trip may cost", "As a share of the value that it carries. Empty means no limit."],
    catalog: ["The catalog shows them"],
    terminal_urgent: ["They may place urgent requests"],
    terminal_max_duration: ["Longest time at the dock they may state", "0 forbids it; empty means no limit."],
    terminal_max_transit: ["Longest time to arrive they may state", "0 forbids it; empty means no limit."],
    freeze: ["Freeze", "A shipment this near its time does not move."],
    improve_after: ["Improve after a lull of", "If empty: an hour with slack, and else at once."],
    move_cost: ["A move must save", "Raise it for a calmer plan."],
    delay_cost: ["Price of a unit of delay", "If empty, sooner always beats cheaper."],
    patience: ["Patience", "Each such wait counts as a unit of delay."],
    lookahead: ["Windows ahead", "How many of each dock's are used"],
    time_limit: ["Time for a round"],
    keep_rounds: ["Rounds kept on record"],
  },
};

export const typing = {
  notANumber: "This must be a number, such as 12.5 or 12,5.",
  ambiguous: (text) => `${text} could mean two things. Write ${text.replace(",", "")} or ${text.replace(",", ".")}.`,
  noDay: "Choose at least one day.",
  taken: "This id is in use. Find it in the list to change it.",
  unitOf: (label) => `${label}: unit`,
  removeLine: (line) => `Remove line ${line}`,
};

export const handover = {
  earlier: "It happened earlier",
  gone: "This shipment is no longer yours. Another supplier sends it, or it was cancelled.",
  ship: {
    title: (id) => `Ship ${id}`,
    confirm: "It has left",
    expected: (amount) => `Planned: ${amount}`,
    short: "What stays behind is planned again.",
    done: (id) => `${id} has left.`,
  },
  receive: {
    title: (id) => `Receive ${id}`,
    confirm: "It has arrived",
    expected: (amount) => `Shipped: ${amount}`,
    done: (id) => `${id} is delivered.`,
  },
};

export const move = {
  open: "Move or pin",
  title: (id) => `Move or pin ${id}`,
  confirm: "Pin it there",
  unpin: "Unpin",
  about: "The planner leaves a pinned shipment alone until you unpin it, or its stock or window goes.",
  holder: (name, amount) => `${name} (${amount} free)`,
  bestWindow: "The best that it has",
  trying: "Working out the cost…",
  dearer: (cost) => `${cost} more than now`,
  cheaper: (cost) => `${cost} less than now`,
  same: "the same as now",
  retimed: "Others that get a new time",
  done: (id, supplier, time) => `${id} is pinned: it leaves ${supplier} at ${time}.`,
  unpinned: "The planner may move it again.",
};

export const mending = { divide: "Allow several shipments" };

export const topUps = {
  title: "Top up",
  missing: "Missing",
  about: "This is held below what is to be kept, with what is on order or on the way counted in.",
  none: "Nothing is missing. A top-up orders whatever is held below its “Keeps”, which is set on the Stock page.",
  place: (count) => `Place ${counted(count, "request")}`,
  placed: (count) => `${counted(count, "request")} placed.`,
};

export const upload = {
  title: "Upload a table",
  of: (table) => `Upload ${table.toLowerCase()}`,
  confirm: "Import",
  reading: "How to read it",
  dates: { "": "As the column shows", "day-first": "3 April", "month-first": "March 4" },
  decimals: { "": "As the column shows", comma: "A decimal: 1.234", point: "A thousand: 1234" },
  choose: "Choose a CSV or Excel file. It is checked before it is stored.",
  checking: "Checking the file…",
  checked: (rows, created, updated, unchanged) =>
    `${counted(rows, "row")} checked, with no faults: ${number(created)} new, ${number(updated)} changed, ` +
    `${number(unchanged)} the same. Nothing is stored until you import.`,
  faulty: (count) => `Nothing was stored. ${counted(count, "fault")} to mend, here or in the file.`,
  where: "Where",
  what: "What is wrong",
  theFile: "The file",
  column: "Column",
  readAs: "Read as",
  meaningOf: (heading) => `Meaning of ${heading}`,
  required: (name) => `${name} (needed)`,
  notRead: "Not read",
  passOver: "Pass over it",
  record: "Record",
  wouldChange: "Would change",
  breaks: (id, route, why) => `This would break the promise of ${id} (${route}): ${why}`,
  imported: (rows) => `Imported ${counted(rows, "row")}.`,
};

export const settings = {
  saved: "The settings are saved.",
  groups: {
    general: "Time and money",
    policy: "How to plan",
    shortage: "Shortages",
    terminals: "Terminals",
    planner: "Fine tuning",
  },
  tariff: "Tariff",
  setTariff: "Set a tariff",
  changeTariff: "Change the tariff",
  removeTariff: "Remove the tariff",
  noTariff: "No tariff",
  aboutTariff:
    "A tariff gives every pair of sites a cost and a time from their distance. A lane overrules it for one pair.",
  removingTariff:
    "Only pairs that have a lane can then be served, and shipments between other pairs lose their promise.",
  rates: { near: "Near", remote: "Far" },
  distance: "Distance",
  upTo: (km) => `Up to ${km} km`,
  further: "Further",
  trips: { carrier: "A loading bay", round_trip: "A vehicle that comes back", one_way: "Busy until the goods arrive" },
  slack: "Slack in a promise",
  aboutSlack:
    "Customers are guaranteed this much later than expected, which leaves room for urgent requests that come later.",
  aboutRecommended: "The values filled in at first are the recommended ones. All can be changed later, under Settings.",
  shortages: { oldest: "The oldest request is served first", fair: "All get equal shares" },
  catalogs: { names: "What the group can spare", quantities: "That, and how much in all", off: "Nothing" },
};
