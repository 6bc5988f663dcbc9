// Forms for the records that describe the network.

import { call, onlyOnce, pathOf } from "../api.js";
import { nameOf, now, store } from "../store.js";
import { HOUR, MINUTE, fromInput, span, toInput, zone } from "../time.js";
import { toast } from "../toast.js";
import { amount, route } from "../words.js";
import { DECIMAL, openForm, row, suggestions } from "./form.js";
import { RESOURCE, resourceSuggestions } from "./resources.js";

export function addEnterprise() {
  const timezone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const fields = (form) => [
    row(
      form.field("id", "Id", { required: true, hint: "As your tables name it. A known id is replaced." }),
      form.field("name", "Name", { hint: "Optional" }),
    ),
    row(
      form.field("lat", "Latitude", { hint: "Optional; a tariff needs it" }),
      form.field("lon", "Longitude", { hint: "Optional; a tariff needs it" }),
    ),
    form.field("timezone", "Time zone", {
      value: timezone,
      hint: "Its times in uploaded tables are read in this zone.",
    }),
  ];
  openForm("Add an enterprise", "Add enterprise", fields, async (json) => {
    const { id, name } = await call("PUT", "enterprises", { json });
    toast(`${name ?? id} is in the network.`);
  });
}

export function setStock({ enterprise, resource, quantity } = {}) {
  const known = resourceSuggestions();
  const hint = "All it can spare, reserved goods included";
  const fields = (form) => [
    form.enterprise("enterprise", "Enterprise", enterprise),
    row(
      form.field("resource", "Resource", { ...RESOURCE, value: resource }),
      form.field("quantity", "Quantity", { ...DECIMAL, required: true, value: quantity, hint }),
    ),
    known(),
  ];
  openForm("Set stock", "Set stock", fields, async (json) => {
    const stock = await call("PUT", "stock", { json });
    toast(`${nameOf(stock.enterprise)} can spare ${amount(stock.quantity)} of ${stock.resource}.`);
  });
}

export function setLane() {
  const fields = (form) => [
    row(form.enterprise("supplier", "From"), form.enterprise("customer", "To")),
    row(
      form.field("cost", "Cost of a delivery", { ...DECIMAL, required: true }),
      form.field("unit_cost", "Cost for each unit", { ...DECIMAL, hint: "Optional" }),
    ),
    row(
      form.field("duration", "Duration", { required: true, hint: "At the dock: 90m, 1.5h, 1:30, or seconds" }),
      form.field("transit", "Transit", { hint: "Optional; until it arrives, such as 2d" }),
    ),
  ];
  openForm("Set a lane", "Set lane", fields, async (json) => {
    toast(`The lane ${route(await call("PUT", "lanes", { json }))} is set.`);
  });
}

function hours(form, start, end) {
  const time = (moment) => ({ type: "datetime-local", required: true, value: toInput(moment), hint: zone() });
  return row(form.field("start", "Opens", time(start)), form.field("end", "Closes", time(end)));
}

export function addWindow() {
  const headers = onlyOnce();
  const opens = Math.floor(now() / (15 * MINUTE)) * 15 * MINUTE;
  const fields = (form) => [
    row(
      form.enterprise("supplier", "Supplier"),
      form.field("dock", "Dock", { placeholder: "main", list: "docks", hint: "A gate, a vehicle or a crew" }),
    ),
    hours(form, opens, opens + 4 * HOUR),
    suggestions(
      "docks",
      (store.lists.windows ?? []).map(({ dock }) => dock),
    ),
  ];
  openForm("Add a window", "Add window", fields, async ({ start, end, ...rest }) => {
    const json = { ...rest, start: fromInput(start), end: fromInput(end) };
    const added = await call("POST", "windows", { json, headers });
    toast(`${nameOf(added.supplier)} has a new window, ${span(added.start, added.end)}.`);
  });
}

export function moveWindow(window, done) {
  const fields = (form) => hours(form, Date.parse(window.start), Date.parse(window.end));
  openForm("Move window", "Move window", fields, async (values) => {
    // The inputs have no seconds, so a time that was left alone is not sent.
    const changed = Object.entries(values).filter(([name, text]) => text !== toInput(Date.parse(window[name])));
    const json = Object.fromEntries(changed.map(([name, text]) => [name, fromInput(text)]));
    const moved = await call("PATCH", pathOf("windows", window.id), { json });
    toast(`The window is now ${span(moved.start, moved.end)}.`);
    done();
  });
}
