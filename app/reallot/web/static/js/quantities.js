// Exact sums of quantities, as whole millionths. A double cannot hold their 18 digits.

export function toMicros(quantity) {
  const [whole, fraction = ""] = String(quantity).split(".");
  return BigInt(whole + fraction.padEnd(6, "0"));
}

export function fromMicros(micros) {
  const digits = String(micros).padStart(7, "0");
  return `${digits.slice(0, -6)}.${digits.slice(-6)}`.replace(/\.?0*$/, "");
}

/** How much of each resource the lines hold. */
export function totals(lines) {
  const sums = new Map();
  for (const { resource, quantity } of lines) sums.set(resource, (sums.get(resource) ?? 0n) + toMicros(quantity));
  return sums;
}

export const asLines = (sums) => [...sums].map(([resource, micros]) => ({ resource, quantity: fromMicros(micros) }));

/** What `lines` hold more of than `others`. */
export function excess(lines, others) {
  const less = totals(others);
  const left = [...totals(lines)].map(([resource, micros]) => [resource, micros - (less.get(resource) ?? 0n)]);
  return asLines(left.filter(([, micros]) => micros > 0n));
}
