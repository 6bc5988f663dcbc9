// Calls to the API. The key is kept for this tab only, and travels only in a header.

const KEY = `reallot.key ${location.pathname}`; // two servers may share a host, each under its own prefix
const PAGE = 1000;
const DECIMALS = new Set(["quantity", "reserved", "available", "supply", "demand", "cost", "cost_bound"]);

export const savedKey = () => sessionStorage.getItem(KEY);
export const saveKey = (key) => sessionStorage.setItem(KEY, key);
export const forgetKey = () => sessionStorage.removeItem(KEY);

/** A call that failed. The status is 0 where no answer came. */
export class Problem extends Error {
  constructor(status, { detail, errors }) {
    super(detail);
    this.status = status;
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
    throw new Problem(0, { detail: "The server cannot be reached. Check the connection, and try again." });
  });
  if (response.ok) return response;
  const fromProxy = { detail: `The server answered ${response.status}. Try again in a moment.` };
  throw new Problem(response.status, await response.json().catch(() => fromProxy));
}

export async function call(method, path, options) {
  return parse((await (await send(method, path, options)).text()) || "null");
}

export const get = (path, query, signal) => call("GET", path, { query, signal });

export async function all(path, query, signal) {
  const items = [];
  let cursor = null;
  do {
    const page = await get(path, { ...query, limit: PAGE, cursor }, signal);
    items.push(...page.items);
    cursor = page.next;
  } while (cursor);
  return items;
}

export const pathOf = (collection, id) => `${collection}/${encodeURIComponent(id)}`;

/** A header that makes it safe to send the same thing again after a lost answer. */
export const onlyOnce = () => ({ "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") });
