// The storekeeper's day: what goes out, apart from what comes in.

import { paperButton, receiveButton, rejectButton, shipButton, undoButton } from "../actions.js";
import { h } from "../dom.js";
import { enterpriseOptions } from "../forms/kinds.js";
import {
  badge,
  button,
  card,
  choiceBox,
  empty,
  facts,
  linkButton,
  muted,
  pending,
  priorityBadge,
  segments,
  strong,
  tools,
} from "../parts.js";
import { read } from "../reads.js";
import { update } from "../screen.js";
import { UNSHIPPED, isOperator, nameOf, now, resourceName, stateOf, store } from "../store.js";
import { T } from "../texts.js";
import { DAY, dateOf, day, instant, startOf, when } from "../time.js";
import { goods, quantityOf, shortId } from "../words.js";
import { showPickList } from "./papers.js";
import { differences, requestLinkOf, shipmentFacts } from "./request-details.js";

const [LISTED, RECENT] = [200, 6];
const state = { site: "", way: "out" };

export const dockPage = {
  slug: "dock",
  title: T.titles.dock,
  view() {
    if (!store.enterprises.size)
      return card(
        T.titles.dock,
        null,
        empty(T.enterprise.none, T.enterprise.advice, linkButton(T.firstSteps.title, "#today")),
      );
    const site = store.me.enterprise ?? chosenSite();
    if (!site) return pending("next to leave");
    const lists = readLists(site);
    if (!Object.values(lists).every(Boolean)) return pending(...Object.keys(lists).map((name) => `${name} ${site}`));
    const endOfToday = instant(startOf(dateOf(now()), 1));
    const toShip = lists.out.items.filter(({ ship_at }) => ship_at < endOfToday);
    const ways = [
      ["out", T.dock.out(toShip.length)],
      ["in", T.dock.in(lists.coming.items.length)],
    ];
    return [
      h(
        "div",
        { class: "dock-tools" },
        isOperator() && choiceBox(T.columns.enterprise, site, enterpriseOptions(), (site) => update(state, { site })),
        segments(T.dock.way, ways, state.way, (way) => update(state, { way })),
      ),
      state.way === "out" ? goingOut(site, lists) : comingIn(site, lists),
    ];
  },
};

/** An operator may stand in at any site, and begins at the one that ships next. */
function chosenSite() {
  if (!store.enterprises.has(state.site)) {
    const next = read("next to leave", "shipments", { status: UNSHIPPED, sort: "ship_at", limit: 1 });
    state.site = next && (next.items[0]?.supplier ?? store.directory.enterprises[0].id);
  }
  return state.site;
}

function readLists(site) {
  const list = (name, query) => read(`${name} ${site}`, "shipments", { sort: "ship_at", limit: LISTED, ...query });
  const recent = { order: "newest", limit: RECENT };
  return {
    out: list("out", { supplier: site, status: UNSHIPPED }),
    coming: list("coming", { customer: site, status: "shipped" }),
    ...(state.way === "out"
      ? { gone: list("gone", { supplier: site, status: "shipped", ...recent }) }
      : {
          expected: list("expected", { customer: site, status: UNSHIPPED }),
          received: list("received", { customer: site, status: "delivered", ...recent }),
        }),
  };
}

function goingOut(site, { out, gone }) {
  const today = dateOf(now());
  const dayOf = ({ ship_at }) => [today, dateOf(Date.parse(ship_at))].sort()[1];
  const days = Map.groupBy(out.items, dayOf);
  const work = (shipment) => job(shipment, "customer", shipButton, paperButton, rejectButton);
  const ofDay = ([date, shipments]) =>
    group(date === today ? T.dock.toShipToday : T.dock.toShipOn(day(startOf(date))), shipments.map(work), [
      button(T.papers.pickList, () => showPickList(site, startOf(date), shipments), { icon: "print" }),
    ]);
  return [
    takenAway(site, [...out.items, ...gone.items]),
    !days.has(today) &&
      card(
        T.dock.toShipToday,
        null,
        empty(T.dock.nothingOut, T.dock.nothingOutAdvice, linkButton(T.titles.stock, "#stock")),
      ),
    [...days].map(ofDay),
    out.next && more(),
    group(
      T.dock.shipped,
      gone.items.map((shipment) => job(shipment, "customer", undoButton, paperButton)),
    ),
  ];
}

function comingIn(site, { coming, expected, received }) {
  const byArrival = ({ items }) => items.toSorted((a, b) => Date.parse(a.arrive_at) - Date.parse(b.arrive_at));
  const fromOthers = byArrival(expected).filter(({ supplier }) => supplier !== site);
  return [
    coming.items.length
      ? group(
          T.dock.onTheWay,
          byArrival(coming).map((shipment) => job(shipment, "supplier", receiveButton, paperButton)),
        )
      : card(
          T.dock.onTheWay,
          null,
          empty(T.dock.nothingIn, T.dock.nothingInAdvice, linkButton(T.catalog.browse, "#catalog")),
        ),
    group(
      T.dock.notLeft,
      fromOthers.map((shipment) => job(shipment, "supplier")),
    ),
    (coming.next || expected.next) && more(),
    group(
      T.dock.received,
      received.items.map((shipment) => job(shipment, "supplier", undoButton, paperButton)),
    ),
  ];
}

const more = () => h("a", { href: "#shipments" }, T.dock.more);

const group = (title, jobs, controls) =>
  jobs.length > 0 &&
  h(
    "section",
    { key: title, class: "jobs", "aria-label": title },
    h("header", null, h("h2", null, title), tools(controls)),
    jobs,
  );

/** `other` is the party that is not this site. */
function job(shipment, other, ...buttons) {
  const { name = nameOf(shipment[other]), address, contact } = shipment[`${other}_details`] ?? {};
  const isOwn = shipment.supplier === shipment.customer;
  const party = isOwn ? T.shipment.ownStock : other === "customer" ? T.dock.to(name) : T.dock.from(name);
  const line = ({ resource, quantity }) =>
    h("li", null, h("span", null, resourceName(resource)), strong(quantityOf(resource, quantity)));
  const isForDock = ([term]) => other === "supplier" || term === T.columns.leaves || term === T.columns.left;
  return h(
    "article",
    { key: shipment.id, class: "card job", "aria-label": shortId(shipment.request) },
    tools(requestLinkOf(shipment), badge(stateOf(shipment)), priorityBadge(shipment.priority)),
    h(
      "div",
      null,
      h("h3", null, party),
      !isOwn && [address, contact].map((text) => text && h("p", { class: "muted" }, text)),
    ),
    h("ul", { class: "goods" }, shipment.lines.map(line)),
    shipment.note && h("p", { class: "note" }, shipment.note),
    facts([
      ...shipmentFacts(shipment).filter(isForDock),
      [T.columns.dock, other === "customer" && shipment.dock !== "main" && shipment.dock],
      ...differences(shipment),
    ]),
    buttons.length > 0 &&
      h(
        "div",
        { class: "steps-to-take" },
        buttons.map((make) => make(shipment)),
      ),
  );
}

/** Shipments that were about to leave and are no longer this site's to send. They may have been picked already. */
function takenAway(site, standing) {
  const events = read("taken away", "events", { type: "shipment.cancelled", order: "newest", limit: 100 })?.items ?? [];
  const isNear = (moment) => Math.abs(Date.parse(moment) - now()) < DAY;
  const latest = new Map(
    events.toReversed().map((event) => [event.data.shipment.id + event.data.shipment.supplier, event]),
  );
  const lost = [...latest.values()]
    .filter(({ at, data: { shipment } }) => shipment.supplier === site && isNear(at) && isNear(shipment.ship_at))
    .filter(({ data }) => !standing.some(({ id }) => id === data.shipment.id))
    .sort((a, b) => b.id - a.id);
  const item = ({ id, at, data: { shipment, cause } }) =>
    h(
      "li",
      { key: id },
      h(
        "div",
        { class: "heading" },
        strong(shortId(shipment.request)),
        badge("waiting", T.causes[cause ?? "unplanned"]),
        muted(when(at)),
      ),
      h("p", null, T.request.goodsFor(goods(shipment.lines), nameOf(shipment.customer))),
    );
  const summary = lost.length > 0 && h("summary", null, T.dock.takenAway(lost.length));
  return (
    summary && h("details", { class: "card taken-away" }, summary, h("ul", { class: "attention" }, lost.map(item)))
  );
}
