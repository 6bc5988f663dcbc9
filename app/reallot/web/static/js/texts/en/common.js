// Words that several pages use.

import { number } from "./numbers.js";

export { locale } from "./numbers.js";

export const common = {
  actions: "Actions",
  back: "Back",
  change: "Change",
  choose: "Choose…",
  close: "Close",
  save: "Save",
  none: "none",
  km: "km",
  kmh: "km/h",
  until: "to",
  anyStatus: "Any status",
  loading: "Loading…",
  failed: "This could not be loaded",
  noMatch: "Nothing matches",
  noMatchAdvice: "Try other words or filters.",
  clearFilters: "Clear the filters",
  previousPage: "Previous page",
  nextPage: "Next page",
  page: (page) => `Page ${number(page)}`,
  andMore: (count) => `and ${number(count)} more`,
  asking: (what) => `${what}?`,
  by: (time) => `by ${time}`,
  saved: (name) => `Saved: ${name}.`,
  removed: (name) => `Removed: ${name}.`,
};

export const titles = {
  today: "Today",
  requests: "Requests",
  shipments: "Shipments",
  dock: "Dock",
  map: "Map",
  report: "Report",
  catalog: "Catalog",
  resources: "Resources",
  stock: "Stock",
  movements: "Movements",
  enterprises: "Enterprises",
  lanes: "Lanes",
  hours: "Hours",
  spreadsheets: "Spreadsheets",
  terminals: "Terminals",
  settings: "Settings",
  rounds: "Rounds",
};

export const shell = {
  work: "Work",
  goods: "Goods",
  network: "Network",
  site: "This site",
  pages: "Pages",
  menu: "Menu",
  skip: "Skip to the content",
  operator: "Operator",
  terminal: "Terminal",
  docs: "API docs",
  signOut: "Sign out",
  inNetwork: (name) => `Network: ${name}`,
  timesIn: (zone) => `Times in ${zone}`,
};

export const signIn = {
  title: "Sign in",
  key: "Key",
  motto: "Who sends what, when, across your group.",
  hint: "The server prints the operator's key at its first start. An operator issues the terminals' keys.",
  refused: "This key is unknown or revoked.",
};

export const connection = {
  live: "Live",
  offline: "Offline",
  connecting: "Connecting",
  lost: "Connection lost. ",
  asAt: (time) => `This page shows how things stood at ${time}. Reconnecting…`,
  unreachable: "The server cannot be reached. Check the connection, and try again.",
  answered: (status) => `The server answered ${status}. Try again in a moment.`,
};

export const time = {
  justNow: "just now",
  minutesAgo: (count) => `${count} min ago`,
  hoursAgo: (count) => `${count} h ago`,
  weekdays: ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
  units: { seconds: "seconds", minutes: "minutes", hours: "hours", days: "days" },
  shortUnits: ["d", "h", "min", "s"],
};

export const columns = {
  arrived: "Arrived",
  arrives: "Arrives",
  at: "When",
  cost: "Cost",
  customer: "Customer",
  deadline: "Deadline",
  dock: "Dock",
  enterprise: "Enterprise",
  expected: "Expected",
  from: "From",
  goods: "Goods",
  guaranteed: "Guaranteed by",
  leaves: "Leaves",
  left: "Left",
  note: "Note",
  placed: "Placed",
  quantity: "Quantity",
  request: "Request",
  resource: "Resource",
  route: "Route",
  status: "Status",
  supplier: "Supplier",
  to: "To",
};

export const priorities = { urgent: "Urgent", normal: "Normal", low: "Low" };

export const statuses = {
  open: "Open",
  pending: "Planning",
  waiting: "Waiting",
  partial: "Partly planned",
  assigned: "Planned",
  frozen: "Frozen",
  pinned: "Pinned",
  overdue: "Overdue",
  shipped: "On the way",
  late: "Late",
  delivered: "Delivered",
  cancelled: "Cancelled",
  expired: "Expired",
  surplus: "Surplus",
  shortage: "Shortage",
  optimal: "Optimal",
  feasible: "Feasible",
  failed: "Failed",
  active: "Active",
  quiet: "Quiet",
};

export const reasons = {
  no_stock: "Not enough stock",
  no_lane: "No route",
  not_worth_it: "Not worth the trip",
  no_window: "No window",
  too_long: "Too long for any window",
  deadline: "Cannot meet the deadline",
  gate_closed: "The customer's gate is closed",
  stock_taken: "Stock is promised to others",
  windows_full: "Windows are full",
  too_many_shipments: "Too many shipments",
  held_back: "Held back for more urgent requests",
  fault: "The planner failed on it",
};

export const events = {
  created: "Placed",
  changed: "Changed",
  assigned: "Planned",
  rescheduled: "Rescheduled",
  updated: "Updated",
  waiting: "Has to wait",
  unassigned: "Taken off the plan",
  rejected: "Rejected",
  cancelled: "Cancelled",
  overdue: "Overdue",
  shipped: "Shipped",
  late: "Late",
  delivered: "Delivered",
  undone: "Undone",
  expired: "Expired",
};

/** Why a shipment is no longer a supplier's to send. */
export const causes = {
  moved: "Went to another supplier",
  withdrawn: "The customer cancelled",
  unplanned: "Taken off the plan",
};
