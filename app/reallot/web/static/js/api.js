// Calls to the API. The key is kept for this tab only, and travels only in a header.

import { T } from "./texts.js";

const KEY = `reallot.key ${location.pathname}`; // two servers may share a host, each under its own prefix
const DECIMALS = new Set([
  ...["quantity", "keep", "reserved", "available", "supply", "demand", "change", "pack", "value"],
  ...["cost", "unit_cost", "km_cost", "cost_bound", "extra_cost"],
]);

export const savedKey = () => sessionStorage.getItem(KEY);
export const saveKey = (key) => sessionStorage.setItem(KEY, key);
export const forgetKey = () => sessionStorage.removeItem(KEY);

/** A call that failed. The status is 0 where no answer came. */
export class Problem extends Error {
  constructor(status, body) {
    const { detail, errors } = body;
    super(detail);
    Object.assign(this, { status, body });
    this.errors = errors?.length ? errors : [{ field: "", message: detail }];
  }
}

/** Quantities and costs stay text, since a double cannot hold 18 digits. */
export const parse = (text) =>
  JSON.parse(text, (name, value, context) =>
    typeof value === "number" && DECIMALS.has(name) ? (context?.source ?? String(value)) : value,
  );

export async function send(method, path, { query = {}, json, body, headers, signal, key = savedKey() } = {}) {
  const pairs = Object.entries(query).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
  const search = new URLSearchParams(pairs.filter(([, value]) => value != null && value !== ""));
  const response = await fetch(`v1/${path}?${search}`, {
    method,
    signal,
    cache: "no-store",
    body: json ? JSON.stringify(json) : body,
    headers: { Authorization: `Bearer ${key}`, ...(json && { "Content-Type": "application/json" }), ...headers },
  }).catch(() => {
    throw new Problem(0, { detail: T.connection.unreachable });
  });
  if (response.ok) return response;
  const fromProxy = { detail: T.connection.answered(response.status) };
  throw new Problem(response.status, await response.json().catch(() => fromProxy));
}

export async function call(method, path, options) {
  return parse((await (await send(method, path, options)).text()) || "null");
}

export const get = (path, query, signal) => call("GET", path, { query, signal });

export const pathOf = (collection, ...names) => [collection, ...names.map(encodeURIComponent)].join("/");

export const uniqueText = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** A header that makes it safe to send the same thing again after a lost answer. */
export const onlyOnce = () => ({ "Idempotency-Key": uniqueText() });

/** A plain link could not send the key. */
export async function download(path, query, name) {
  const href = URL.createObjectURL(await (await send("GET", path, { query })).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
